// Generates the completion scripts for bash, zsh and fish.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "packaging/usage.hpp"

namespace millfield::packaging {
namespace {

constexpr std::string_view bash_script = R"bash(# shellcheck shell=bash
_millfield() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} offers=
    # Bash makes three words of --units=mm.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${{COMP_WORDS[COMP_CWORD - 2]}}
    fi
    COMPREPLY=()
    case "${{COMP_WORDS[1]}} $before" in
        "$word ${{COMP_WORDS[0]}}") offers='{first}' ;;
{values}        *)
            [[ $word == -* ]] || return 0
            case ${{COMP_WORDS[1]}} in
{options}            esac ;;
    esac
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}}
complete -o default -F _millfield millfield
)bash";

constexpr std::string_view zsh_script = R"zsh(#compdef millfield
local state line
_arguments -C{own} '1:command:->command' '*:: :->rest' && return
if [[ $state == command ]]; then
    local -a verbs=({verbs})
    _describe command verbs
    return
fi
case $words[1] in
{cases}esac
)zsh";

/// Quotes text as one word for zsh or fish.
std::string shell_word(std::string_view text) {
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
    return word + "'";
}

/// The first clause of a help text, which is all that a completion menu has room for.
std::string first_clause_of(const std::string& help) {
    return help.substr(0, std::min({help.find(". "), help.find("; "), help.find(" (default")}));
}

std::string option_names_of(const std::vector<OptionHelp>& options) {
    std::string names;
    for (const OptionHelp& option : options)
        names += fmt::format(" {}", fmt::join(option.names, " "));
    return names;
}

std::string zsh_escaped(std::string_view text) {
    std::string safe;
    for (const char letter : text) {
        if (letter == '[' || letter == ']' || letter == ':') safe += '\\';
        safe += letter;
    }
    return safe;
}

/// The arguments that describe these options to zsh's _arguments.
std::string zsh_specs(const std::vector<OptionHelp>& options) {
    std::string specs;
    for (const OptionHelp& option : options) {
        std::string action = option.takes_file() ? "_files" : " ";
        if (!option.choices.empty()) action = fmt::format("({})", fmt::join(option.choices, " "));
        const std::string value =
            option.value.empty() ? "" : fmt::format(":{}:{}", zsh_escaped(option.value), action);
        for (const std::string& name : option.names) {
            specs += " \\\n        " +
                     shell_word(fmt::format("{}{}{}[{}]{}", option.repeats ? "*" : "", name,
                                            value.empty() || name.size() == 2 ? "" : "=",
                                            zsh_escaped(first_clause_of(option.help)), value));
        }
    }
    return specs;
}

std::string fish_lines(const std::string& condition, const std::vector<OptionHelp>& options) {
    std::string lines;
    for (const OptionHelp& option : options) {
        lines += "complete -c millfield -n " + shell_word(condition);
        for (const std::string& name : option.names)
            lines += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
        if (!option.value.empty()) lines += option.takes_file() ? " -r" : " -x";
        if (!option.choices.empty())
            lines += fmt::format(" -a '{}'", fmt::join(option.choices, " "));
        lines += " -d " + shell_word(first_clause_of(option.help)) + "\n";
    }
    return lines;
}

}  // namespace

std::string bash_completion(const Usage& usage) {
    std::string first;
    std::string values;
    std::string options;
    for (const CommandHelp& command : usage.commands) {
        first += " " + command.name;
        options += fmt::format("{:16}{}) offers='{}' ;;\n", "", command.name,
                               option_names_of(command.options));
        for (const OptionHelp& option : command.options) {
            if (option.value.empty() || option.takes_file()) continue;
            for (const std::string& name : option.names) {
                values += fmt::format("{:8}'{} {}') offers='{}' ;;\n", "", command.name, name,
                                      fmt::join(option.choices, " "));
            }
        }
    }
    return fmt::format(bash_script, fmt::arg("first", first + option_names_of(usage.options)),
                       fmt::arg("values", values), fmt::arg("options", options));
}

std::string zsh_completion(const Usage& usage) {
    std::string commands;
    std::string cases;
    for (const CommandHelp& command : usage.commands) {
        commands += "\n        " + shell_word(command.name + ":" + first_clause_of(command.help));
        cases += fmt::format("    {}) _arguments '1:job:_files'{} ;;\n", command.name,
                             zsh_specs(command.options));
    }
    return fmt::format(zsh_script, fmt::arg("own", zsh_specs(usage.options)),
                       fmt::arg("verbs", commands), fmt::arg("cases", cases));
}

std::string fish_completion(const Usage& usage) {
    std::string lines = fish_lines("__fish_use_subcommand", usage.options);
    for (const CommandHelp& command : usage.commands) {
        lines += fmt::format("complete -c millfield -n __fish_use_subcommand -f -a {} -d {}\n",
                             command.name, shell_word(first_clause_of(command.help)));
        lines += fish_lines("__fish_seen_subcommand_from " + command.name, command.options);
    }
    return lines;
}

}  // namespace millfield::packaging
