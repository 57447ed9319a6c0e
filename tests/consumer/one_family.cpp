// Uses one family of formats, and so must need no other, nor their libraries.

#include <gwio/gmsh.hpp>

#include <cstdio>

int main(int count, char** words) try {
  const gwio::Model model = gwio::gmsh::read(count == 2 ? words[1] : "");
  gwio::MemoryFiles files;
  return model.mesh.element_count() > 0 &&
                 gwio::gmsh::write(model, "copy.msh", {{}, {}, &files}).lossless()
             ? 0
             : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
