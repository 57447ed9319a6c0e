#pragma once

// From the bytes of an input to a model.

#include <gwio/model.hpp>
#include <gwio/options.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace gwio::fuzz {

inline const RunOptions one_thread{.threads = 1};

/// Stores the input's files, and returns the name of the first. In a deck, a line `@@@ name` starts
/// each file.
std::string unpack(std::string_view input, MemoryFiles& files);

/// Nothing if the file is refused. The steps are read from `files` when they are asked for.
std::optional<Model> try_read(const std::string& name, const MemoryFiles& files);

/// The model with all of its steps in memory. Nothing if one of them is refused.
std::optional<Model> with_steps_read(std::optional<Model> model);

}  // namespace gwio::fuzz
