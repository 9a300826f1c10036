#include "octree/leaf_list.hpp"

#include "core/support/assert.hpp"

#include <cstring>
#include <limits>
#include <utility>

namespace millfield {
namespace {

/// Stands in for a difference that does not fit in a word. The next two words hold the whole id.
constexpr LeafList::Word escape = std::numeric_limits<LeafList::Word>::min();

}  // namespace

void LeafList::pack(std::span<const SweepId> ids, std::vector<Word>& words) {
    const std::size_t before = words.size();
    words.resize(before + 3 * ids.size());
    Word* next = words.data() + before;
    SweepId last = 0;
    for (const SweepId id : ids) {
        const auto step = static_cast<std::int32_t>(id - std::exchange(last, id));
        if (step > escape && step < -escape) {
            *next++ = static_cast<Word>(step);
        } else {
            *next = escape;
            std::memcpy(next + 1, &id, sizeof id);
            next += 3;
        }
    }
    words.resize(next - words.data());
}

SweepId LeafList::front() const {
    MILLFIELD_ASSERT(!empty());
    auto id = static_cast<SweepId>(words_[0]);
    if (words_[0] == escape) std::memcpy(&id, &words_[1], sizeof id);
    return id;
}

void LeafList::unpack(std::vector<SweepId>& ids) const {
    ids.resize(words_.size());
    SweepId* next = ids.data();
    SweepId id = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
        id += static_cast<SweepId>(words_[i]);
        if (words_[i] == escape) [[unlikely]] {
            MILLFIELD_ASSERT(i + 2 < words_.size());
            std::memcpy(&id, &words_[i + 1], sizeof id);
            i += 2;
        }
        *next++ = id;
    }
    ids.resize(next - ids.data());
}

}  // namespace millfield
