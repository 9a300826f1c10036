#pragma once

#include "app/viewer/background_task.hpp"
#include "app/viewer/checkpoints.hpp"
#include "app/viewer/load_result.hpp"
#include "app/viewer/verify_results.hpp"

namespace millfield::viewer {

/// Reads a job's design and verifies the job, in the background.
class Verifier {
public:
    /// Waits to be started. The design of `before` stands in until its own has been read.
    Verifier(std::shared_ptr<const Document> document, std::shared_ptr<Checkpoints> checkpoints,
             const Verifier* before, const WakeCallback& wake);

    /// Drops what it has found, and waits to be started with these rules.
    void set_rules(const Inspection& inspection);
    void start();
    void stop();
    /// Returns whether there is something new.
    bool update();

    [[nodiscard]] bool is_waiting() const { return waiting_; }
    [[nodiscard]] bool is_busy() const { return waiting_ || checking_.is_busy(); }
    /// Null unless it is at work.
    [[nodiscard]] const Progress* progress() const { return checking_.progress(); }
    /// The document's, with the rules that it is held to.
    [[nodiscard]] const Job& job() const { return job_; }
    /// Null until it has been read, and if the job has none that can be used.
    [[nodiscard]] const std::shared_ptr<const Design>& design() const { return design_; }
    /// Null until the job has been verified.
    [[nodiscard]] const std::shared_ptr<const VerifyResults>& results() const { return results_; }
    /// Why there is no design, or no review.
    [[nodiscard]] const std::optional<Message>& fault() const { return error_; }
    /// As "Verifying…", "No findings" or "3 findings".
    [[nodiscard]] std::string summary() const;

private:
    void start_verifying();

    std::shared_ptr<const Document> document_;
    std::shared_ptr<Checkpoints> checkpoints_;
    Job job_;
    bool waiting_ = true;
    std::shared_ptr<const Design> design_;
    std::shared_ptr<const VerifyResults> results_;
    std::optional<Message> error_;
    BackgroundTask checking_;
};

}  // namespace millfield::viewer
