#include "io/job/job_writer.hpp"

#include "core/support/text.hpp"
#include "io/job/job_editor.hpp"
#include "io/job/job_reader.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

/// What `text` would mean if it lay at `place`. Nothing if it is not a job.
std::optional<std::vector<JobSection>> meaning_of(std::string_view text,
                                                  const std::filesystem::path& place) {
    try {
        return sections_of(read_job_file(decode_text(place.string(), text)), place);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string comments_atop(std::string_view text) {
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
    const auto from = meaning_of(text, saved_at);
    const auto to = meaning_of(fresh, saved_at);
    if (from && to) {
        std::string edited = edited_job(source, *from, *to);
        if (meaning_of(edited, saved_at) == to) return edited;
    }
    // A comment may hold a character that TOML forbids.
    const std::string commented = comments_atop(text) + fresh;
    return meaning_of(commented, saved_at) == to ? commented : fresh;
}

}  // namespace millfield
