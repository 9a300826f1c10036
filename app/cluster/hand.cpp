#include "app/cluster/hand.hpp"

#include <sstream>

#include "app/cli/commands.hpp"
#include "core/support/parallel.hpp"

namespace millfield::cluster {
namespace {

void fill_shares(const Post& post, const Report& report, const Progress& progress) {
    for (Letter order = post.receive(foreman_rank); order.subject == Subject::share;
         order = post.receive(foreman_rank)) {
        const std::size_t share = std::stoull(order.texts.at(0));
        post.send(foreman_rank, {Subject::texts, report.fill(share, progress)});
    }
}

/// An error is the last thing that a command prints.
std::string last_line_of(std::string text) {
    while (text.ends_with('\n')) text.pop_back();
    return text.empty() ? "it was started without a command" : text.substr(text.rfind('\n') + 1);
}

}  // namespace

void work_as_hand(const Post& post, const std::vector<std::string>& arguments, Progress& progress) {
    std::ostringstream out;
    std::ostringstream errors;
    Console console(out, errors, progress, false);
    bool dismissed = false;
    const auto serve = [&](ReportMaker make, const Options& options, Console& /*same*/) {
        with_threads(threads_of(options, post), [&] {
            const Report report = make(options, console);
            post.send(foreman_rank, Credentials::of(report, options).letter());
            fill_shares(post, report, progress);
            dismissed = true;
        });
    };
    static_cast<void>(run_report_line(arguments, console, serve));
    if (dismissed) return;
    progress.check();
    post.send(foreman_rank, {Subject::failed, {machine_name(), last_line_of(errors.str())}});
    static_cast<void>(post.receive(foreman_rank));
}

}  // namespace millfield::cluster
