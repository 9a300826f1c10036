// Writes the man page and the shells' completions into the folder that it runs in.

#include "io/output_file.hpp"
#include "packaging/usage.hpp"

int main() {
    using namespace millfield;
    using namespace millfield::packaging;
    const Usage usage = usage_of_millfield();
    write_file("millfield.1", man_page(usage), {});
    write_file("millfield.bash", bash_completion(usage), {});
    write_file("millfield.fish", fish_completion(usage), {});
    write_file("_millfield", zsh_completion(usage), {});
}
