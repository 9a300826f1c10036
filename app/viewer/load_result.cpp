#include "app/viewer/load_result.hpp"

#include <set>

#include "app/cli/option_values.hpp"
#include "io/job/open_job.hpp"
#include "io/text/text_file.hpp"

namespace millfield::viewer {
namespace {

void add_listing(const std::string& file, LoadResult& loaded) {
    if (file.empty() || loaded.listing_of(file) != nullptr) return;
    loaded.watcher.add(file);
    try {
        loaded.listings.emplace_back(load_text(file));
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the reader has said why.
    }
}

/// A tool that feeds and that nothing defines gets a row with no size.
void add_called_tools(const Toolpath& path, Job& job) {
    std::set<std::uint32_t> feeding;
    for (const Move& move : path.moves) {
        if (move.kind != MoveKind::rapid) feeding.insert(feeding.end(), move.setting);
    }
    for (const std::uint32_t index : feeding) {
        const MoveSetting& setting = path.settings[index];
        if (std::ranges::count(job.tools, setting.tool, &Tool::number) > 0) continue;
        job.tools.push_back(setting.cutter ? path.cutters[*setting.cutter] : Tool{});
        job.tools.back().number = setting.tool;
    }
    std::ranges::sort(job.tools, {}, &Tool::number);
}

Job setup_of(Job job, const Document* document, Progress& progress) {
    if (document != nullptr) {
        add_called_tools(document->work.path, job);
        if (!job.stock) job.stock = document->work.blank.stock();
        return job;
    }
    try {
        Warnings repeated;
        add_called_tools(read_toolpath(job, repeated, progress), job);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): this is the error in view.
    }
    return job;
}

}  // namespace

const Listing* LoadResult::listing_of(const std::string& file) const {
    const auto found = std::ranges::find(listings, file, &Listing::name);
    return found != listings.end() ? &*found : nullptr;
}

Message current_exception_message() {
    try {
        throw;
    } catch (const InputError& error) {
        return {error.where(), "error", error.message()};
    } catch (const std::bad_alloc&) {
        return {Location(), "error", "out of memory; divide the job"};
    } catch (const std::exception& error) {
        return {Location(), "error", error.what()};
    }
}

LoadResult load_document(const Options& options, const std::optional<Job>& edited,
                         Progress& progress) {
    LoadResult loaded;
    Warnings warnings;
    std::optional<Job> job;
    loaded.watcher.add(options.job);
    try {
        job = job_of(options, warnings);
        if (edited) {
            job->stock = edited->stock;
            job->tools = edited->tools;
        }
        loaded.watcher.add_files_of(*job);
        loaded.document = std::make_shared<Document>(*job, warnings, progress);
    } catch (const InputError&) {
        loaded.messages.push_back(current_exception_message());
    }
    std::ranges::copy(warnings.entries(), std::back_inserter(loaded.messages));
    if (job && job->saved) return loaded;
    if (job) {
        for (const Program& program : job->programs) add_listing(program.file, loaded);
        loaded.setup = setup_of(*job, loaded.document.get(), progress);
    }
    if (loaded.document) {
        for (const std::string& file : loaded.document->work.path.programs)
            add_listing(file, loaded);
    }
    for (const Message& message : loaded.messages) {
        if (message.where.line > 0) add_listing(message.where.file, loaded);
    }
    return loaded;
}

}  // namespace millfield::viewer
