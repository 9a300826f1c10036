#include "app/milling.hpp"

#include <fmt/core.h>

#include "nc/reader.hpp"
#include "nc/specs.hpp"
#include "octree/mill.hpp"

namespace millfield {
namespace {

Stock stock_for(const Job& job, const Toolpath& path, const ToolsByNumber& tools,
                Warnings& warnings) {
    if (!job.stock) {
        Stock fitted = fit_stock(path, tools);
        warnings.note(
            {}, "no stock was given, so it is fitted to the cuts: --stock " + spec_of(fitted));
        return fitted;
    }
    if (const auto* file = std::get_if<SolidFile>(&*job.stock)) {
        throw InputError(
            file->named_at,
            fmt::format("{} stock cannot be cut; give a box or a cylinder", file->shape));
    }
    return std::get<Stock>(*job.stock);
}

}  // namespace

Milled mill_job(const Job& job, Console& console) {
    Stopwatch watch;
    Toolpath path = read_programs(job, console.warnings(), console.progress());
    ToolsByNumber tools = tools_in_use(job, path);
    const Stock stock = stock_for(job, path, tools, console.warnings());
    console.print_warnings();
    const double read_s = watch.lap();
    Workpiece part = mill(stock, path, tools, console.progress());
    return {std::move(path), std::move(tools), std::move(part), read_s, watch.lap()};
}

}  // namespace millfield
