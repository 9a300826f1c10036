#include "app/viewer/inspector.hpp"

#include "app/reports/wording.hpp"

namespace millfield::viewer {

Inspector::Inspector(std::shared_ptr<const Document> document,
                     std::shared_ptr<Checkpoints> checkpoints, const Inspector* before,
                     const Wake& wake)
    : document_(std::move(document)),
      checkpoints_(std::move(checkpoints)),
      job_(document_->job),
      design_(before != nullptr ? before->design_ : nullptr),
      checking_(wake) {}

void Inspector::hold_to(const Inspection& inspection) {
    checking_.cancel();
    job_.inspection = inspection;
    waiting_ = true;
    review_.reset();
    fault_.reset();
}

void Inspector::start() {
    waiting_ = false;
    fault_.reset();
    checking_.start([this, inspection = job_.inspection](Progress& progress) {
        progress.begin("Reading the design");
        std::shared_ptr<const Design> design;
        std::optional<Message> fault;
        try {
            design = design_of(inspection);
        } catch (const InputError&) {
            fault = message_of_failure();
        }
        return [this, design, fault] {
            design_ = design;
            fault_ = fault;
            judge();
        };
    });
}

void Inspector::judge() {
    checking_.start([this, document = document_, checkpoints = checkpoints_, design = design_,
                     rules = rules_of(job_.inspection)](Progress& progress) {
        const PreparedJob& work = document->work;
        const Workpiece part = checkpoints->after(work.path.moves.size(), progress);
        Verdict verdict = verdict_on(work, part, *document->fixtures, rules, design, progress);
        if (document->job.until) verdict.forget_excess();
        return [this, review = std::make_shared<Review>(std::move(verdict), *document)] {
            review_ = review;
        };
    });
}

void Inspector::stop() {
    waiting_ = false;
    checking_.cancel();
}

bool Inspector::update() {
    try {
        return checking_.poll();
    } catch (const std::exception&) {
        fault_ = message_of_failure();
        return true;
    }
}

std::string Inspector::summary() const {
    if (is_busy()) return "Verifying…";
    if (!review_) return "Not verified";
    const std::size_t count = review_->findings().size();
    if (count == 0) return fault_ ? "Not compared" : "No findings";
    return (review_->verdict().collisions.truncated_kinds.empty() ? "" : "At least ") +
           counted(count, "finding", "findings");
}

}  // namespace millfield::viewer
