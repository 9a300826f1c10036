millfield_library(nc
    gcode/arc_words.cpp
    gcode/block.cpp
    gcode/interpreter.cpp
    gcode/lexer.cpp
    gcode/program.cpp
    gcode/tape.cpp
    job_file.cpp
    job_table.cpp
    path_writer.cpp
    rays_file.cpp
    reader.cpp
    specs.cpp
    text_file.cpp)
target_link_libraries(millfield_nc PUBLIC millfield_core PRIVATE tomlplusplus::tomlplusplus)
