#include "app/viewer/plotter.hpp"

namespace millfield::viewer {

Plotter::Plotter(std::shared_ptr<const Document> document, const WakeCallback& wake)
    : document_(std::move(document)),
      curves_({0, document_->timeline.duration_s()}),
      fraction_(document_->work.path.moves.empty() ? 1 : 0),
      surveying_(wake) {}

void Plotter::start() {
    if (is_done() || is_busy()) return;
    surveying_.start([this, share = shares_done_](Progress& progress) {
        const PreparedJob& work = document_->work;
        LoadCurveStudy& survey = survey_ ? *survey_
                                         : survey_.emplace(document_->sampler(), work.blank,
                                                           MoveRange{0, work.path.moves.size()});
        return [this, curves = survey.curves_of(share, progress), end_s = survey.end_s_of(share),
                shares = survey.shares()] {
            curves_.add(curves);
            known_s_ = end_s;
            fraction_ = static_cast<double>(++shares_done_) / static_cast<double>(shares);
            start();
        };
    });
}

}  // namespace millfield::viewer
