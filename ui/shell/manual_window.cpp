#include "ui/shell/manual_window.h"

#include <QImage>
#include <QShortcut>
#include <QTextTable>

namespace swarf::ui {
namespace {

constexpr int kPictureWidth = 840;

/// Qt gives a Markdown table raised double borders, and no padding.
void ruleTables(const QTextDocument& document, const QPalette& palette) {
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        auto* table = qobject_cast<QTextTable*>(frame);
        if (!table) continue;
        QTextTableFormat format = table->format();
        format.setBorderCollapse(true);
        format.setBorder(1);
        format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
        format.setBorderBrush(palette.color(QPalette::Disabled, QPalette::Text));
        format.setCellSpacing(0);
        format.setCellPadding(4);
        format.setTopMargin(8);
        format.setBottomMargin(8);
        table->setFormat(format);
    }
}

}  // namespace

ManualWindow::ManualWindow(QWidget* parent) : QTextBrowser(parent) {
    setObjectName("manual");
    setWindowFlag(Qt::Window);
    setWindowTitle(tr("Swarf manual"));
    setOpenExternalLinks(true);
    document()->setDocumentMargin(20);
    resize(kPictureWidth + 110, 640);
    connect(this, &QTextBrowser::sourceChanged, this, [this] { ruleTables(*document(), palette()); });
    new QShortcut(QKeySequence::Cancel, this, this, &QWidget::close);
}

void ManualWindow::showPage(const QString& file_name) {
    setSource(QUrl("qrc:/docs/" + file_name));
    show();
    raise();
    activateWindow();
}

QVariant ManualWindow::loadResource(int type, const QUrl& name) {
    QVariant resource = QTextBrowser::loadResource(type, name);
    if (type != QTextDocument::ImageResource) return resource;
    QImage picture = QImage::fromData(resource.toByteArray());
    if (picture.width() <= kPictureWidth) return picture;
    picture = picture.scaledToWidth(qRound(kPictureWidth * devicePixelRatioF()), Qt::SmoothTransformation);
    picture.setDevicePixelRatio(devicePixelRatioF());
    return picture;
}

}  // namespace swarf::ui
