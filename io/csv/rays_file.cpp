#include "io/csv/rays_file.hpp"

#include <array>

#include "core/support/diagnostic.hpp"
#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield {
namespace {

constexpr std::array<std::string_view, 6> column_names = {"ox", "oy", "oz", "dx", "dy", "dz"};

/// In mm. From this far away, a double still holds the distance to a hit to a nanometre.
constexpr double max_origin_distance = 1e9;

/// Removes one record from `text` and puts its fields into `fields`. A field in double quotes may
/// hold separators and line ends.
void take_record(std::string_view& text, char separator, std::vector<std::string_view>& fields) {
    fields.clear();
    bool quoted = false;
    for (std::size_t start = 0, i = 0; i < text.size(); ++i) {
        if (text[i] == '"' && (quoted || text[i - (i > start ? 1 : 0)] == '"' ||
                               trimmed(text.substr(start, i - start)).empty())) {
            quoted = !quoted;
        }
        if (quoted || (text[i] != separator && text[i] != '\n')) continue;
        std::string_view field = trimmed(text.substr(start, i - start));
        if (field.size() > 1 && field.front() == '"')
            field = trimmed(field.substr(1, field.size() - 2));
        fields.push_back(field);
        start = i + 1;
        if (text[i] == '\n') return text.remove_prefix(start);
    }
    throw ParseError("a quote is never closed; close or remove it");
}

class RayReader {
public:
    explicit RayReader(const SourceText& file) : file_(file), rest_(file.text()) {}

    std::vector<Ray> read() {
        try {
            while (!rest_.empty()) read_record();
        } catch (const ParseError& error) {
            throw error.at({file_.name(), line_of_record()});
        }
        if (!columns_)
            throw InputError({file_.name()}, "the file is empty; start it with ox,oy,oz,dx,dy,dz");
        return std::move(rays_);
    }

private:
    /// The index in a record of each of `column_names`.
    using Columns = std::array<std::size_t, 6>;

    [[nodiscard]] std::uint32_t line_of_record() const {
        const std::span<const std::uint32_t> starts = file_.line_starts();
        return static_cast<std::uint32_t>(std::ranges::upper_bound(starts, record_start_) -
                                          starts.begin());
    }

    void read_record() {
        record_start_ = file_.text().size() - rest_.size();
        // Comments and Excel's "sep=" line are skipped only above the header. Below it, '#' starts
        // a spreadsheet's error value, whose row must not vanish in silence.
        if (!columns_ && (rest_.starts_with('#') || rest_.starts_with("sep="))) {
            take_until(rest_, '\n');
            return;
        }
        if (!columns_) choose_separator();
        take_record(rest_, separator_, fields_);
        if (std::ranges::all_of(fields_, &std::string_view::empty)) return;
        if (!columns_ && !value_of(fields_[0])) {
            columns_ = named_columns();
            return;
        }
        if (!columns_) columns_ = Columns{0, 1, 2, 3, 4, 5};
        rays_.push_back(ray_in(*columns_));
    }

    /// Six columns need five separators, so a line with that many semicolons or tabs uses them.
    void choose_separator() {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        separator_ = ',';
        for (const char other : {';', '\t'}) {
            if (std::ranges::count(line, other) >= 5) separator_ = other;
        }
    }

    [[nodiscard]] Columns named_columns() const {
        Columns columns{};
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const auto named = [&](std::string_view field) {
                return upper(field) == upper(column_names[i]);
            };
            if (std::ranges::count_if(fields_, named) != 1) {
                throw ParseError("the header needs one column {}; write ox,oy,oz,dx,dy,dz",
                                 column_names[i]);
            }
            columns[i] = std::ranges::find_if(fields_, named) - fields_.begin();
        }
        return columns;
    }

    /// A number with a decimal point or a decimal comma.
    [[nodiscard]] std::optional<double> value_of(std::string_view field) const {
        if (field.find(',') == std::string_view::npos) return parse_number(field);
        std::string with_point(field);
        std::ranges::replace(with_point, ',', '.');
        return parse_number(with_point);
    }

    [[nodiscard]] Ray ray_in(const Columns& columns) const {
        Eigen::Vector<double, 6> values;
        for (int i = 0; i < 6; ++i) {
            const std::string_view field = columns[i] < fields_.size() ? fields_[columns[i]] : "";
            const std::optional<double> value = value_of(field);
            if (!value) throw ParseError("{} is {}; give a number", column_names[i], quote(field));
            values[i] = *value;
        }
        return checked_ray(values.head<3>(), values.tail<3>());
    }

    const SourceText& file_;
    std::string_view rest_;
    std::size_t record_start_ = 0;
    char separator_ = ',';
    std::optional<Columns> columns_;
    std::vector<std::string_view> fields_;
    std::vector<Ray> rays_;
};

}  // namespace

Ray checked_ray(const Vec3& origin, const Vec3& direction) {
    if (!origin.allFinite() || !direction.allFinite())
        throw ParseError("the ray is not finite; give six numbers");
    if (direction.isZero(0)) throw ParseError("the ray has no direction; give dx, dy or dz");
    if (origin.cwiseAbs().maxCoeff() > max_origin_distance)
        throw ParseError("the ray starts over {:g} mm away; bring its origin nearer",
                         max_origin_distance);
    return {origin, Vec3(direction / direction.cwiseAbs().maxCoeff()).normalized()};
}

std::vector<Ray> read_rays(const SourceText& file) {
    return RayReader(file).read();
}

}  // namespace millfield
