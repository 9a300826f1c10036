// The box tree's three searches, against testing every box.

#include "core/geometry/box_tree.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "core/support/parallel.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {
namespace {

struct IndexedBoxes {
    std::vector<Box> boxes;
    BoxTree tree{boxes.size(), [this](std::size_t i) { return boxes[i]; }};

    /// A corner of one of the boxes, where a search is likeliest to fail by rounding.
    [[nodiscard]] Vec3 any_corner(Rng& rng) const {
        if (boxes.empty()) return Vec3::Zero();
        const Box& box = boxes[rng.below(static_cast<int>(boxes.size()))];
        return box.corner(static_cast<Box::CornerType>(rng.below(8)));
    }
};

/// Boxes of many sizes within 50 mm of `centre`. Some are flat, and some are points.
std::vector<Box> scattered_boxes(Rng& rng, int count, const Vec3& centre = Vec3::Zero()) {
    std::vector<Box> boxes;
    for (int i = 0; i < count; ++i) {
        const Vec3 low = rng.within(grown(Box(centre), 50));
        Vec3 sizes = std::exp2(rng.between(-6, 3)) * rng.direction().cwiseAbs();
        sizes.head(rng.below(4)).setZero();
        boxes.emplace_back(low, low + sizes);
    }
    return boxes;
}

/// Each box is much nearer to the origin than the last, which makes for a lopsided tree.
std::vector<Box> converging_boxes() {
    std::vector<Box> boxes(400);
    for (std::size_t i = 0; i < boxes.size(); ++i)
        boxes[i] = Box(Vec3(Vec3::Constant(coordinate_limit * std::pow(0.8, i))));
    return boxes;
}

/// Runs a check on trees of every size from empty up, and on the hard cases.
void for_each_box_set(const std::function<void(const IndexedBoxes&, Rng&)>& check) {
    Rng rng(1);
    std::vector<std::vector<Box>> sets;
    for (const int count : {0, 1, 4, 5, 17, 1000}) sets.push_back(scattered_boxes(rng, count));
    sets.push_back(scattered_boxes(rng, 1000, Vec3(1, -1, 1) * (coordinate_limit - 60)));
    sets.emplace_back(300, Box(Vec3(1, 2, 3), Vec3(4, 5, 6)));
    sets.push_back(converging_boxes());
    for (std::size_t set = 0; set < sets.size(); ++set) {
        SCOPED_TRACE(set);
        const IndexedBoxes indexed{sets[set]};
        for (int trial = 0; trial < 40; ++trial) check(indexed, rng);
    }
}

/// Floats blur a box by less than this, anywhere within the coordinate limit.
constexpr double float_blur = 0.2;

/// Expects a search to visit once each box that `meets` accepts, and no box that is clear of it.
void expect_visits(const std::vector<Box>& boxes, const std::vector<std::size_t>& visited,
                   const std::function<bool(const Box&)>& meets) {
    std::vector<int> visits(boxes.size());
    for (const std::size_t item : visited) ++visits.at(item);
    std::size_t near = 0;
    for (std::size_t item = 0; item < boxes.size(); ++item) {
        ASSERT_LE(visits[item], 1) << "box " << item;
        ASSERT_TRUE(visits[item] == 1 || !meets(boxes[item])) << "box " << item;
        near += meets(grown(boxes[item], float_blur)) ? 1 : 0;
    }
    // A leaf is visited whole, so some boxes that are clear of the search come too.
    EXPECT_LE(visited.size(), 4 * near + boxes.size() / 10 + 20);
}

std::vector<std::size_t> items_in(const BoxTree& tree, const Box& box) {
    std::vector<std::size_t> items;
    tree.visit_in(box, [&](std::size_t item) {
        items.push_back(item);
        return true;
    });
    return items;
}

/// The slab test, for a whole line.
bool line_meets(const Ray& line, const Box& box) {
    Span within{-INFINITY, INFINITY};
    for (int axis = 0; axis < 3; ++axis) {
        const double below = box.min()[axis] - line.origin[axis];
        const double above = box.max()[axis] - line.origin[axis];
        const double rate = line.direction[axis];
        if (rate == 0 && (below > 0 || above < 0)) return false;
        if (rate == 0) continue;
        within.from = std::max(within.from, std::min(below / rate, above / rate));
        within.to = std::min(within.to, std::max(below / rate, above / rate));
    }
    return within.from <= within.to;
}

TEST(BoxTree, FindsEveryBoxThatMeetsABox) {
    for_each_box_set([](const IndexedBoxes& indexed, Rng& rng) {
        const Vec3 corner = indexed.any_corner(rng);
        const Box query = Box(corner).extend(corner + 10 * rng.below(3) * rng.direction());
        expect_visits(indexed.boxes, items_in(indexed.tree, query),
                      [&](const Box& box) { return box.intersects(query); });
    });
}

TEST(BoxTree, FindsEveryBoxThatMeetsALine) {
    for_each_box_set([](const IndexedBoxes& indexed, Rng& rng) {
        const Vec3 direction = rng.below(2) == 0 ? Vec3::Unit(rng.below(3)) : rng.direction();
        const Ray line{indexed.any_corner(rng) + 100 * (rng.below(3) - 1) * direction, direction};
        std::vector<std::size_t> visited;
        indexed.tree.visit_along(line, [&](std::size_t item) {
            visited.push_back(item);
            return true;
        });
        expect_visits(indexed.boxes, visited,
                      [&](const Box& box) { return line_meets(line, box); });
    });
}

TEST(BoxTree, FindsEveryBoxWithinADistance) {
    for_each_box_set([](const IndexedBoxes& indexed, Rng& rng) {
        const Vec3 point = indexed.any_corner(rng) + 8 * rng.direction();
        const double max_distance2 = 64;
        std::vector<std::size_t> visited;
        indexed.tree.visit_near(point, max_distance2, [&](std::size_t item) {
            visited.push_back(item);
            return max_distance2;
        });
        expect_visits(indexed.boxes, visited, [&](const Box& box) {
            return box.squaredExteriorDistance(point) <= max_distance2;
        });
    });
}

TEST(BoxTree, FindsTheNearestBoxAsItsSearchNarrows) {
    for_each_box_set([](const IndexedBoxes& indexed, Rng& rng) {
        const Vec3 point =
            indexed.any_corner(rng) + std::exp2(rng.between(-5, 17)) * rng.direction();
        double wanted = INFINITY;
        for (const Box& box : indexed.boxes)
            wanted = std::min(wanted, box.squaredExteriorDistance(point));
        double found = INFINITY;
        indexed.tree.visit_near(point, found, [&](std::size_t item) {
            found = std::min(found, indexed.boxes.at(item).squaredExteriorDistance(point));
            return found;
        });
        EXPECT_EQ(found, wanted);
    });
}

TEST(BoxTree, StopsWhenTheVisitSaysSo) {
    Rng rng(2);
    const IndexedBoxes indexed{scattered_boxes(rng, 200)};
    int visits = 0;
    indexed.tree.visit_in(grown(Box(Vec3(0, 0, 0)), 100),
                          [&](std::size_t) { return ++visits < 7; });
    EXPECT_EQ(visits, 7);
}

TEST(BoxTree, IsTheSameWhenBuiltInParallel) {
    Rng rng(3);
    const std::vector<Box> boxes = scattered_boxes(rng, 25'000);
    const Box query(Vec3(-20, -10, 0), Vec3(10, 20, 30));
    const auto items_with = [&](int threads) {
        std::vector<std::size_t> items;
        with_threads(threads, [&] { items = items_in(IndexedBoxes{boxes}.tree, query); });
        return items;
    };
    const std::vector<std::size_t> items = items_with(4);
    expect_visits(boxes, items, [&](const Box& box) { return box.intersects(query); });
    EXPECT_EQ(items, items_with(1));
}

}  // namespace
}  // namespace millfield::test
