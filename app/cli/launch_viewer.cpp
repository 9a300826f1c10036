#include "app/cli/launch_viewer.hpp"

#include <unistd.h>

#include <algorithm>

#include "app/cli/command_line.hpp"
#include "app/commands/program_folder.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

void launch_viewer(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), program_folder() / "millfield-view");
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(),
                           [](std::string& word) { return word.data(); });
    execv(pointers[0], pointers.data());
    throw InputError({arguments[0]},
                     std::string("the viewer is missing; build Millfield with GLFW, glad and Dear "
                                 "ImGui, or draw a picture with: ") +
                         picture_command);
}

}  // namespace millfield
