#include "core/support/source_text.hpp"

#include <mutex>
#include <numeric>
#include <vector>

#include "core/support/assert.hpp"
#include "core/support/parallel.hpp"

namespace millfield {
namespace {

/// The first pass counts the lines of each chunk, so that the second knows where to put their
/// starts.
LargeVector<std::uint32_t> index_lines(std::string_view text) {
    constexpr std::size_t bytes_per_task = 1U << 18U;
    const Chunks chunks{text.size(), bytes_per_task};
    std::vector<std::size_t> lines_before(chunks.count() + 1);
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        // A narrow sum vectorises better than std::count's.
        std::uint32_t count = 0;
        for (const char c : text.substr(chunks.begin(chunk), bytes_per_task))
            count += c == '\n' ? 1 : 0;
        lines_before[chunk + 1] = count;
    });
    std::partial_sum(lines_before.begin(), lines_before.end(), lines_before.begin());

    LargeVector<std::uint32_t> starts(lines_before.back() + 1);
    starts[0] = 0;
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        std::size_t at = chunks.begin(chunk);
        for (std::size_t line = lines_before[chunk]; line < lines_before[chunk + 1]; ++line) {
            at = text.find('\n', at) + 1;
            starts[line + 1] = static_cast<std::uint32_t>(at);
        }
    });
    return starts;
}

}  // namespace

struct SourceText::Shared {
    std::string name;
    LargeVector<char> text;
    std::once_flag indexed;
    LargeVector<std::uint32_t> line_starts;
};

SourceText::SourceText(std::string name, LargeVector<char> text)
    : shared_(std::make_shared<Shared>()) {
    MILLFIELD_ASSERT(text.empty() || text.back() == '\n');
    shared_->name = std::move(name);
    shared_->text = std::move(text);
}

const std::string& SourceText::name() const {
    return shared_->name;
}

std::string_view SourceText::text() const {
    return {shared_->text.data(), shared_->text.size()};
}

std::span<const std::uint32_t> SourceText::line_starts() const {
    std::call_once(shared_->indexed, [this] { shared_->line_starts = index_lines(text()); });
    return shared_->line_starts;
}

std::uint32_t SourceText::line_count() const {
    return static_cast<std::uint32_t>(line_starts().size() - 1);
}

std::string_view SourceText::line(std::uint32_t number) const {
    const std::span<const std::uint32_t> starts = line_starts();
    MILLFIELD_ASSERT(number >= 1 && number < starts.size());
    std::string_view found =
        text().substr(starts[number - 1], starts[number] - starts[number - 1] - 1);
    while (found.starts_with('\r')) found.remove_prefix(1);
    while (found.ends_with('\r')) found.remove_suffix(1);
    return found;
}

}  // namespace millfield
