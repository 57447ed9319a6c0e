#pragma once

// femconv's own calls into the operating system.

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace femconv {

/// The command line as UTF-8, without the program's name.
std::vector<std::string> command_words(int count, char** words);

std::filesystem::path to_path(const std::string& word);
/// In UTF-8, with forward slashes.
std::string to_text(const std::filesystem::path& path);
/// In small letters, with its dot.
std::string suffix_of(const std::filesystem::path& path);

/// Whether the stream is a terminal that takes control sequences.
bool is_terminal(std::FILE* stream);

/// Keeps Windows from changing line ends in the standard streams, or ending the input at Ctrl-Z.
void use_binary_streams();

/// Writes the bytes as they are. A Windows console is given them as UTF-8 text.
void write_bytes(std::FILE* stream, std::string_view bytes);

/// From now on an interrupt only sets a flag, so that a write can take its files back.
void catch_interrupts();
bool was_interrupted();

}  // namespace femconv
