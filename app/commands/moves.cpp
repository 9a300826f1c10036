// The command `moves`.

#include <array>

#include "app/commands/commands.hpp"
#include "app/commands/print_rows.hpp"
#include "io/job/open_job.hpp"

namespace millfield {
namespace {

void write_move(const Toolpath& path, std::size_t index, Rows& rows) {
    static constexpr std::array<std::string_view, 3> kinds = {"rapid", "line", "arc"};
    const Move& move = path.moves[index];
    const MoveSetting& setting = path.setting_of(index);
    rows << move.line << kinds[static_cast<std::size_t>(move.kind)] << setting.tool << move.end
         << path.axis_after(index) << path.length_of(index) << path.feed_mm_min_of(index)
         << setting.spindle_rpm << setting.program + 1;
}

}  // namespace

void run_moves(const Job& job, Console& console) {
    const Toolpath path = read_toolpath(job, console.warnings(), console.progress());
    console.print_warnings();
    console.progress().begin("Writing");
    const Table table("line,kind,tool,x,y,z,i,j,k,length_mm,feed_mm_min,spindle_rpm,program");
    print_rows(table, path.moves.size(), console,
               [&](std::size_t first, std::size_t last, Rows& rows) {
                   for (std::size_t index = first; index < last; ++index)
                       write_move(path, index, rows);
               });
}

}  // namespace millfield
