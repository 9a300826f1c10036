#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace millfield {

/// The command line, as it was typed.
struct Options {
    std::vector<std::string> arguments{};

    std::string job{};
    std::string stock{};
    std::vector<std::string> tools{};
    std::string tool_table{};
    std::string units{};
    std::string compensation{};
    bool block_delete = false;
    bool implied_point = false;
    std::optional<std::uint32_t> until{};
    std::optional<int> threads{};

    std::vector<std::string> outputs{};
    bool json = false;
    std::string size = "1280x960";
    std::string view = "iso";
    std::string focus{};
    std::string colour = "metal";
    double tolerance = 0.01;

    double step = 1;
    double slice = 0.1;
    std::string lines{};
    std::string stations{};
    std::string moves{};
    std::string features{};
    std::string material{};
    std::string turn{};
    std::optional<double> plot_step{};

    std::optional<double> max_force_n{};
    std::optional<double> max_power_w{};
    std::optional<double> max_chip{};
    std::optional<double> max_feed_mm_min{};
    std::optional<double> min_feed_mm_min{};

    std::string part{};
    std::string part_units{};
    std::optional<double> part_tolerance{};
    std::optional<double> clearance{};
    std::optional<double> graze{};
    bool dog_leg = false;

    std::string rays{};
    std::vector<std::string> at{};
};

}  // namespace millfield
