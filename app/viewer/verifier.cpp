#include "app/viewer/verifier.hpp"

#include "app/reports/wording.hpp"

namespace millfield::viewer {

Verifier::Verifier(std::shared_ptr<const Document> document,
                   std::shared_ptr<Checkpoints> checkpoints, const Verifier* before,
                   const WakeCallback& wake)
    : document_(std::move(document)),
      checkpoints_(std::move(checkpoints)),
      job_(document_->job),
      design_(before != nullptr ? before->design_ : nullptr),
      checking_(wake) {}

void Verifier::set_rules(const Inspection& inspection) {
    checking_.cancel();
    job_.inspection = inspection;
    waiting_ = true;
    results_.reset();
    error_.reset();
}

void Verifier::start() {
    waiting_ = false;
    error_.reset();
    checking_.start([this, inspection = job_.inspection](Progress& progress) {
        progress.begin("Reading the design");
        std::shared_ptr<const Design> design;
        std::optional<Message> fault;
        try {
            design = design_of(inspection);
        } catch (const InputError&) {
            fault = current_exception_message();
        }
        return [this, design, fault] {
            design_ = design;
            error_ = fault;
            start_verifying();
        };
    });
}

void Verifier::start_verifying() {
    checking_.start([this, document = document_, checkpoints = checkpoints_, design = design_,
                     rules = rules_of(job_.inspection)](Progress& progress) {
        const PreparedJob& work = document->work;
        const Workpiece part = checkpoints->after(work.path.moves.size(), progress);
        Verdict verdict = verdict_on(work, part, *document->fixtures, rules, design, progress);
        if (document->job.until) verdict.forget_excess();
        return [this, results = std::make_shared<VerifyResults>(std::move(verdict), *document)] {
            results_ = results;
        };
    });
}

void Verifier::stop() {
    waiting_ = false;
    checking_.cancel();
}

bool Verifier::update() {
    try {
        return checking_.poll();
    } catch (const std::exception&) {
        error_ = current_exception_message();
        return true;
    }
}

std::string Verifier::summary() const {
    if (is_busy()) return "Verifying…";
    if (!results_) return "Not verified";
    const std::size_t count = results_->findings().size();
    if (count == 0) return error_ ? "Not compared" : "No findings";
    return (results_->verdict().collisions.truncated_kinds.empty() ? "" : "At least ") +
           counted(count, "finding", "findings");
}

}  // namespace millfield::viewer
