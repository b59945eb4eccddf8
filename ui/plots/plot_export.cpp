#include "ui/plots/plot_export.h"

#include <QBuffer>
#include <QClipboard>
#include <QContextMenuEvent>
#include <QGuiApplication>
#include <QMessageBox>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QToolButton>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/data/table_writer.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {
namespace {

constexpr int kScreenDpi = 96;

QImage plotImage(const PlotPicture& picture) {
    QImage image(picture.size * 2, QImage::Format_RGB32);
    image.setDevicePixelRatio(2);
    image.fill(QGuiApplication::palette().color(QPalette::Base));
    picture.paint(image);
    return image;
}

void askAndSavePlot(QWidget& plot, const PlotPicture& picture) {
    const auto path = askFileToSave(&plot, QObject::tr("Export plot"),
                                    QObject::tr("PNG picture (*.png);;SVG drawing (*.svg);;PDF (*.pdf);;"
                                                "Numbers as CSV (*.csv)"),
                                    "plot");
    try {
        if (path) savePlot(picture, *path);
    } catch (const InputError& error) {
        QMessageBox box(QMessageBox::Warning, QObject::tr("Export plot"), shownText(messageOf(error)), QMessageBox::Ok,
                        &plot);
        box.setTextFormat(Qt::PlainText);
        box.exec();
    }
}

class PlotMenuButton final : public QToolButton {
public:
    explicit PlotMenuButton(QWidget& plot) : QToolButton(&plot) {
        setObjectName("plotMenu");
        setText(tr("Export…"));
        setToolTip(tr("Export or copy this plot. The wheel zooms, and a double click shows all."));
        setFocusPolicy(Qt::NoFocus);  // the menu key does the same
        setCursor(Qt::ArrowCursor);
        hide();
        plot.installEventFilter(this);
        connect(this, &QToolButton::clicked, this, [this, &plot] {
            QContextMenuEvent open(QContextMenuEvent::Keyboard, geometry().bottomLeft(),
                                   mapToGlobal(rect().bottomLeft()));
            QCoreApplication::sendEvent(&plot, &open);
        });
    }

protected:
    bool eventFilter(QObject* /*plot*/, QEvent* event) override {
        if (event->type() == QEvent::Enter) {
            resize(sizeHint());
            move(parentWidget()->width() - width() - 2, 2);
            show();
        }
        if (event->type() == QEvent::Leave || event->type() == QEvent::Resize) hide();
        return false;
    }
};

}  // namespace

void addPlotMenuButton(QWidget& plot) { new PlotMenuButton(plot); }

void savePlot(const PlotPicture& picture, const std::filesystem::path& path) {
    const std::string ending = toLower(pathText(path.extension()));
    if (ending == ".csv") return writeFile(path, toCsv(picture.numbers()));

    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    if (ending == ".png") {
        plotImage(picture).save(&bytes, "PNG");
    } else if (ending == ".svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&bytes);
        svg.setResolution(kScreenDpi);
        svg.setSize(picture.size);
        svg.setViewBox(QRect({}, picture.size));
        picture.paint(svg);
    } else if (ending == ".pdf") {
        QPdfWriter pdf(&bytes);
        pdf.setResolution(kScreenDpi);
        pdf.setPageSize(QPageSize(QSizeF(picture.size) / kScreenDpi, QPageSize::Inch, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        picture.paint(pdf);
    } else {
        reject("{}: a plot is saved as .png, .svg, .pdf or .csv; use one of these endings", pathText(path));
    }
    writeFile(path, bytes.data().toStdString());
}

void showPlotMenu(QWidget& plot, QPoint global_position, const PlotPicture& picture,
                  const std::function<void()>& show_all) {
    QMenu menu;
    menu.addAction(QObject::tr("Show &all\tHome"), show_all);
    menu.addAction(QObject::tr("&Copy picture"), [&] { QGuiApplication::clipboard()->setImage(plotImage(picture)); });
    menu.addAction(QObject::tr("&Export as PNG, SVG, PDF or CSV…"), [&] { askAndSavePlot(plot, picture); });
    menu.exec(global_position);
}

void addPlotColumn(Table& numbers, const QString& name, const QString& unit, std::vector<double> values) {
    const std::size_t rows = std::max(numbers.rowCount(), values.size());
    numbers.columns.push_back({.name = name.toStdString(), .unit = unit.toStdString(), .numbers = std::move(values)});
    for (Column& column : numbers.columns) column.numbers.resize(rows, kMissing);
}

}  // namespace swarf::ui
