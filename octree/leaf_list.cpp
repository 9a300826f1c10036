#include "octree/leaf_list.hpp"

#include <cstring>
#include <limits>

namespace millfield {
namespace {

/// The next two words are a whole id.
constexpr LeafList::Word far_id = std::numeric_limits<LeafList::Word>::min();

}  // namespace

void LeafList::pack(std::span<const SweepId> ids, std::vector<Word>& words) {
    const std::size_t before = words.size();
    words.resize(before + 3 * ids.size());
    Word* next = words.data() + before;
    SweepId last = 0;
    for (const SweepId id : ids) {
        const auto step = static_cast<std::int32_t>(id - std::exchange(last, id));
        if (step > far_id && step < -far_id) {
            *next++ = static_cast<Word>(step);
        } else {
            *next = far_id;
            std::memcpy(next + 1, &id, sizeof id);
            next += 3;
        }
    }
    words.resize(next - words.data());
}

void LeafList::unpack(std::vector<SweepId>& ids) const {
    ids.resize(words_.size());
    SweepId* next = ids.data();
    SweepId id = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
        id += static_cast<SweepId>(words_[i]);
        if (words_[i] == far_id) [[unlikely]] {
            std::memcpy(&id, &words_[i + 1], sizeof id);
            i += 2;
        }
        *next++ = id;
    }
    ids.resize(next - ids.data());
}

}  // namespace millfield
