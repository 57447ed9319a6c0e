#pragma once

#include "formats/vtk/read/grid.hpp"

namespace gwio::vtk {

/// A frame's file. One on the disk is opened only when its frame is read.
struct FrameFile {
  std::filesystem::path path{};
  io::SourcePointer held{};
};

struct Frame {
  double time = 0;
  std::vector<FrameFile> files{};  ///< One for each part.
};

enum class MissingFrames { skipped, refused };

/// The frames of a .pvd, by rising time; at least one.
std::vector<Frame> list_frames(io::ReadJob& job, const io::SourcePointer& source,
                               MissingFrames missing_frames);

/// Calls `use` with a frame's grid. It has limits of its own, those of `options`, so several frames
/// may be read at once. Throws FileError if a file is gone, or gets shorter meanwhile.
void read_frame(const Frame& frame, const ReadOptions& options,
                const std::function<void(const Grid&)>& use);

/// Opens a frame's files as part of the job: their warnings are heard, and their values count
/// towards its limits.
Grid open_frame(io::ReadJob& job, const Frame& frame);

}  // namespace gwio::vtk
