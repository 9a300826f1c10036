#pragma once

// A count of the places where the two kernels differ, by which of them brute force found wrong.

#include <cstddef>

namespace millfield::brep {

struct Disagreements {
    std::size_t theirs_wrong = 0;
    std::size_t ours_wrong = 0;

    void add(bool is_ours_right) { ++(is_ours_right ? theirs_wrong : ours_wrong); }
    [[nodiscard]] std::size_t count() const { return theirs_wrong + ours_wrong; }
};

}  // namespace millfield::brep
