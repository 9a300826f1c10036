#include "app/milling.hpp"

#include <fmt/core.h>

#include "core/setup.hpp"
#include "nc/job/specs.hpp"
#include "nc/job/stl_file.hpp"
#include "nc/reader.hpp"
#include "octree/mill.hpp"

namespace millfield {
namespace {

Stock stock_for(const Job& job, const Toolpath& path, Warnings& warnings) {
    if (job.stock) return stock_of(*job.stock);
    const StockHint& hint = path.stock;
    Stock stock = hint.box ? *hint.box : fit_stock(path);
    const char* origin = hint.box ? "the stock is taken from this line"
                         : hint.size
                             ? "the stock has the size on this line, and is centred on the cuts"
                             : "no stock was given, so it is fitted to the cuts";
    warnings.note(hint.named_at, fmt::format("{}: --stock {}", origin, spec_of(stock)));
    return stock;
}

}  // namespace

Milled mill_job(const Job& job, Console& console) {
    Stopwatch watch;
    Toolpath path = read_programs(job, console.warnings(), console.progress());
    require_tools(path);
    const Stock stock = stock_for(job, path, console.warnings());
    console.print_warnings();
    const double read_s = watch.lap();
    Workpiece part = mill(stock, path, console.progress());
    return {std::move(path), std::move(part), read_s, watch.lap()};
}

}  // namespace millfield
