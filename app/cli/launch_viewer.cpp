#include <unistd.h>

#include <algorithm>

#include "app/cli/command_line.hpp"
#include "app/commands/program_folder.hpp"

namespace millfield {

void launch_viewer(const Options& options, Console& /*console*/) {
    std::vector<std::string> words = options.arguments;
    words.insert(words.begin(), program_folder() / "millfield-view");
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    execv(pointers[0], pointers.data());
    throw InputError({words[0]},
                     "the viewer is missing; build Millfield with GLFW, glad and Dear ImGui, or "
                     "draw a picture with: millfield simulate JOB -o part.png");
}

}  // namespace millfield
