#include "app/viewer/plotter.hpp"

namespace millfield::viewer {

Plotter::Plotter(std::shared_ptr<const Document> document, const WakeCallback& wake)
    : document_(std::move(document)),
      curves_({0, document_->timeline.duration_s()}),
      fraction_(document_->job.path.moves.empty() ? 1 : 0),
      computing_(wake) {}

void Plotter::start() {
    if (is_done() || is_busy()) return;
    computing_.start([this, shard = shards_done_](Progress& progress) {
        const PreparedJob& job = document_->job;
        LoadCurveStudy& study = study_ ? *study_
                                       : study_.emplace(document_->sampler(), job.blank,
                                                        MoveRange{0, job.path.moves.size()});
        return [this, curves = study.compute(shard, progress), end_s = study.end_s_of(shard),
                count = study.shard_count()] {
            curves_.add(curves);
            known_s_ = end_s;
            fraction_ = static_cast<double>(++shards_done_) / static_cast<double>(count);
            start();
        };
    });
}

}  // namespace millfield::viewer
