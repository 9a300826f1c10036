#pragma once

#include "app/cli/options.hpp"
#include "app/viewer/document.hpp"
#include "app/viewer/file_watcher.hpp"
#include "app/viewer/listing.hpp"

namespace millfield::viewer {

/// An error, a warning or a note, for the window.
using Message = Warnings::Entry;

/// All that came of reading a job, whether or not it can be cut.
struct LoadResult {
    /// Null if there was an error.
    std::shared_ptr<const Document> document;
    /// With a row for every tool that the programs call and with the stock that was assumed, as a
    /// start for editing. None if the job itself could not be read, or is a saved workpiece.
    std::optional<Job> setup;
    /// An error comes first.
    std::vector<Message> messages;
    /// The programs, and any other text that a message points into.
    std::vector<Listing> listings;
    FileWatcher watcher;

    [[nodiscard]] const Message* error() const {
        return !messages.empty() && messages[0].severity == "error" ? messages.data() : nullptr;
    }
    /// Null if there is none by that name.
    [[nodiscard]] const Listing* listing_of(const std::string& file) const;
};

/// The tools and stock of `edited` stand in for those of the options and their file.
[[nodiscard]] LoadResult load_document(const Options& options, const std::optional<Job>& edited,
                                       Progress& progress);

/// For the exception that is being handled.
[[nodiscard]] Message current_exception_message();

}  // namespace millfield::viewer
