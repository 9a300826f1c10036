#pragma once

#include "app/commands/milling.hpp"
#include "app/reports/verify/finding_text.hpp"
#include "simulation/verify.hpp"

namespace millfield {

/// A tool's lengths as the job gives them, beside the least that would do.
struct ToolLengthCheck {
    const Tool& tool;
    std::optional<double> flute_length;
    std::optional<double> stick_out;
    const ToolLengths& least;
};

struct LabelledText {
    std::string label;
    std::string text;
};

[[nodiscard]] std::vector<ToolLengthCheck> fits_of(const PreparedJob& work, const Verdict& verdict);
/// What was not checked, or rests on a guess.
[[nodiscard]] std::vector<std::string> caveats_of(const Job& job, const PreparedJob& work,
                                                  const Verdict& verdict);

/// One run of `verify`, with what its three kinds of report have in common.
struct VerifyReport {
    /// As the user named the job.
    std::string name;
    const Job& job;
    const Milled& milled;
    std::shared_ptr<const std::vector<Workpiece>> fixtures;
    Verdict verdict;
    /// Reading the design and the fixtures.
    double solids_s = 0;

    /// As "2 collisions, 1 gouge", or "No findings".
    [[nodiscard]] std::string headline() const;
    /// What was checked, and how finely.
    [[nodiscard]] std::vector<LabelledText> scope() const;
    [[nodiscard]] std::vector<std::string> caveats() const {
        return caveats_of(job, milled, verdict);
    }
    [[nodiscard]] std::vector<ToolLengthCheck> tools() const { return fits_of(milled, verdict); }
};

/// As "12.50", or a dash for none.
[[nodiscard]] std::string length_text(std::optional<double> length);

[[nodiscard]] std::string as_text(const VerifyReport& report);
[[nodiscard]] std::string as_json(const VerifyReport& report);
/// One page that needs no other file and no script.
[[nodiscard]] std::string as_html(const VerifyReport& report, Progress& progress);

}  // namespace millfield
