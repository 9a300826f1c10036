#pragma once

#include "nc/gcode/expression.hpp"
#include "nc/gcode/program_file.hpp"

namespace millfield::gcode {

/// Which line runs next: loops, branches, jumps and calls, within a file and to files beside it.
/// Throws ParseError.
class Flow {
public:
    static constexpr std::size_t deepest_call = 100;

    Flow(SourceText file, const ReadContext& reading, Variables& variables);

    /// Moves to the next line. Returns false at the program's end.
    bool advance() {
        line_ = next_++;
        return !ended_ && (line_ <= source_->tape().line_count() || run_off_end());
    }
    [[nodiscard]] Source& source() { return *source_; }
    [[nodiscard]] std::uint32_t line() const { return line_; }
    [[nodiscard]] bool in_main_file() const { return source_ == main_; }
    [[nodiscard]] std::size_t depth() const { return calls_.size(); }
    [[nodiscard]] bool has_jumped() const { return jumped_; }
    /// Of all files that have been opened.
    [[nodiscard]] std::size_t line_count() const { return line_count_; }

    void run(const Statement& statement, Parser& parser);
    void go_to(double sequence_number);
    [[nodiscard]] bool has_program(const std::string& name) {
        return find_program(name).has_value();
    }
    /// M98 and G65. Only a macro has variables of its own, which start as `arguments`.
    void call_program(const std::string& name, int repeats,
                      const std::optional<Variables::Arguments>& arguments);
    /// M97.
    void call_block(double sequence_number, int repeats);
    /// M99. Returns false in the main program, which a control would run again for ever.
    bool return_to_caller(std::optional<double> sequence_number);
    void end() { ended_ = true; }

private:
    struct Place {
        Source* source;
        std::uint32_t line;
    };

    struct Call {
        Place start;
        Place back;
        int repeats;
        std::optional<Variables::Arguments> arguments;
        /// The turns that are left of the caller's `repeat` loops, by label.
        std::map<std::string, double> turns;
    };

    [[nodiscard]] std::optional<Place> find_program(const std::string& name);
    bool run_off_end();
    void jump(Place place);
    void check_progress();
    void jump_past(const std::optional<Source::Mark>& mark, const char* missing);
    void enter(Place start, int repeats, const std::optional<Variables::Arguments>& arguments);
    void run_branch(const Statement& statement, Parser& parser);
    void run_loop(const Statement& statement, Parser& parser);
    void leave_turn(const Statement& statement);
    void call_subroutine(const std::string& label, Parser& parser);
    Source& add_source(SourceText file);
    [[nodiscard]] Source* file_beside(const std::string& name);

    const ReadContext& reading_;
    Variables& variables_;
    std::map<std::string, std::unique_ptr<Source>> sources_;
    std::map<std::string, Source*> found_beside_;
    std::size_t line_count_ = 0;
    Source* main_;
    Source* source_;
    std::uint32_t line_ = 0;
    std::uint32_t next_ = 1;
    std::vector<Call> calls_;
    std::map<std::string, double> turns_;
    /// The line of an `elseif` or `else` that a false condition has jumped to.
    std::uint32_t tried_branch_ = 0;
    struct Turn {
        Source* source;
        std::uint32_t line;
        std::size_t depth;
        std::size_t activity;

        bool operator==(const Turn&) const = default;
    };
    /// The state at the last jump that closed a loop.
    std::optional<Turn> last_turn_;
    bool jumped_ = false;
    bool ended_ = false;
};

}  // namespace millfield::gcode
