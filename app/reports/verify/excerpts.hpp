#pragma once

// The lines of a program around a finding, for the reports to quote.

#include <map>

#include "app/reports/verify/verify_report.hpp"
#include "core/support/source_text.hpp"

namespace millfield {

struct NumberedLine {
    std::uint32_t number;
    /// Printable, and cut short if it is long.
    std::string text;
};

/// Quotes a job's programs, each of which it reads when it is first asked for.
class Excerpts {
public:
    explicit Excerpts(const VerifyReport& report) : report_(report) {}

    /// The finding's line, with `context` more each way. Empty if the text is not to be had.
    [[nodiscard]] std::vector<NumberedLine> around(const Finding& finding, std::uint32_t context);

private:
    const VerifyReport& report_;
    std::map<std::uint32_t, std::optional<SourceText>> listings_;
};

}  // namespace millfield
