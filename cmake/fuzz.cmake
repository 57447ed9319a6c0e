# The library must be compiled with coverage counters, as the preset `fuzz` does.
add_executable(gwio_fuzz)
gwio_add_sources(gwio_fuzz fuzz)
target_link_libraries(gwio_fuzz PRIVATE gwio::gwio)
gwio_link_dependencies(gwio_fuzz pugixml)
target_link_options(gwio_fuzz PRIVATE -fsanitize=fuzzer)
