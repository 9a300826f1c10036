#include "io/job/job_writer.hpp"

#include "core/support/text.hpp"
#include "io/job/job_editor.hpp"
#include "io/job/job_reader.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

/// The sections of the job that `text` would be if it were saved at `place`. Nothing if it is not a
/// job.
std::optional<std::vector<JobSection>> read_sections(std::string_view text,
                                                     const std::filesystem::path& place) {
    try {
        return sections_of(read_job_file(decode_text(place.string(), text)), place);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string leading_comments(std::string_view text) {
    std::string comments;
    while (!text.empty()) {
        const std::string_view line = trimmed(take_until(text, '\n'));
        if (!line.empty() && !line.starts_with('#')) break;
        comments.append(line) += '\n';
    }
    return comments;
}

}  // namespace

std::string job_file_of(const Job& job, const std::filesystem::path& saved_at) {
    std::string text;
    for (const JobSection& section : sections_of(job, saved_at))
        text.append(text.empty() ? "" : "\n").append(section.as_lines());
    if (!is_utf8(text)) {
        throw InputError(
            {saved_at.string()},
            "a job file can hold only UTF-8, and a name in this job is not; rename it");
    }
    return text;
}

std::string job_file_of(const Job& job, const std::filesystem::path& saved_at,
                        const SourceText& old) {
    const std::string fresh = job_file_of(job, saved_at);
    const SourceText source = as_utf8(old);
    const std::string_view text = source.text();
    const auto from = read_sections(text, saved_at);
    const auto to = read_sections(fresh, saved_at);
    if (from && to) {
        std::string edited = edited_job(source, *from, *to);
        if (read_sections(edited, saved_at) == to) return edited;
    }
    // A comment may hold a character that TOML forbids.
    const std::string commented = leading_comments(text) + fresh;
    return read_sections(commented, saved_at) == to ? commented : fresh;
}

}  // namespace millfield
