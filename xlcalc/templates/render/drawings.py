"""Native charts, and the firm's logo."""

import io
import itertools

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.axis import ChartLines, NumericAxis, TextAxis
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.templates.layout import Drawing, Page, Plot
from xlcalc.templates.render.paging import POINTS_PER_WIDTH
from xlcalc.templates.render.styles import FONT
from xlcalc.workbook.address import Area

_EMU_PER_POINT = 12700
_COLOURS = ("1F4E9C", "D55E00", "009E73", "7F7F7F", "8E44AD", "56B4E9", "B8860B", "CC79A7")
_SYMBOLS = ("circle", "diamond", "square", "triangle")
_INSET = 4 * _EMU_PER_POINT


def add_chart(worksheet: Worksheet, drawing: Drawing) -> None:
    described = drawing.chart
    chart = _bar_chart(drawing) if described.bars else _scatter_chart(drawing)
    chart.title = _title(described.title, 10, bold=True)
    _label_axis(chart.x_axis, described.x_title, "b")
    _label_axis(chart.y_axis, described.y_title, "l")
    chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _text_style(8)
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(solidFill="BFBFBF"))
    top, left, bottom, right = drawing.area
    start = AnchorMarker(col=left - 1, row=top - 1, colOff=_INSET * (left > 1), rowOff=_INSET)
    chart.anchor = TwoCellAnchor(_from=start, to=AnchorMarker(col=right, row=bottom))
    worksheet.add_chart(chart)


def _scatter_chart(drawing: Drawing) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    colours, symbols = itertools.cycle(_COLOURS), itertools.cycle(_SYMBOLS)
    for plot in drawing.plots:
        series = XYSeries(xVal=AxDataSource(NumRef(plot.x.reference())), yVal=NumDataSource(NumRef(plot.y.reference())))
        if plot.mark == "point":
            series.spPr = GraphicalProperties(ln=LineProperties(noFill=True), solidFill="000000")
            series.marker = Marker(next(symbols), size=8, spPr=_filled("000000"))
        else:
            _draw_line(series, plot, next(colours))
        series.tx, series.smooth = SeriesLabel(v=plot.series.label), False
        chart.series.append(series)
    for axis in (chart.x_axis, chart.y_axis):
        axis.scaling.min = 0
        axis.majorGridlines = _gridlines()
    chart.x_axis.crossBetween = chart.y_axis.crossBetween = "midCat"
    return chart


def _bar_chart(drawing: Drawing) -> BarChart:
    bars = BarChart(grouping="stacked", overlap=100, gapWidth=40, varyColors=False)
    levels = LineChart(varyColors=False)
    for plot, colour in zip(drawing.plots, itertools.cycle(_COLOURS)):
        series = Series(
            tx=SeriesLabel(v=plot.series.label),
            cat=AxDataSource(strRef=StrRef(plot.x.reference())),
            val=NumDataSource(NumRef(plot.y.reference())),
        )
        if plot.mark == "bar":
            series.spPr, series.invertIfNegative = _filled(colour), False
        else:
            _draw_line(series, plot, "C00000")
            series.smooth = False
        (bars if plot.mark == "bar" else levels).series.append(series)
    bars.y_axis.majorGridlines = _gridlines()
    bars.y_axis.crossBetween = "between"
    if levels.series:
        bars += levels
    return bars


def _draw_line(series: Series, plot: Plot, colour: str) -> None:
    dash, points = ("dash", 1.25) if plot.series.dashed else ("solid", 2)
    series.spPr = GraphicalProperties(
        ln=LineProperties(solidFill=colour, w=int(points * _EMU_PER_POINT), prstDash=dash)
    )
    series.marker = Marker("none")


def _filled(colour: str) -> GraphicalProperties:
    return GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))


def _gridlines() -> ChartLines:
    return ChartLines(GraphicalProperties(ln=LineProperties(solidFill="E0E0E0")))


def _label_axis(axis: NumericAxis | TextAxis, words: str, side: str) -> None:
    # Excel hides an axis unless the file says outright that it is not deleted.
    axis.delete = False
    axis.title, axis.axPos, axis.txPr = _title(words, 9), side, _text_style(8)
    axis.majorTickMark, axis.minorTickMark, axis.tickLblPos = "out", "none", "low"
    axis.number_format = "General"
    axis.numFmt.sourceLinked = False


def _characters(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=bold, latin=Font(typeface=FONT))


def _text_style(size: int) -> RichText:
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_characters(size)), r=[])])


def _title(words: str, size: int, bold: bool = False) -> Title:
    style = _characters(size, bold)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=style), r=[RegularTextRun(rPr=style, t=words)])
    return Title(tx=Text(rich=RichText(p=[paragraph])), overlay=False)


def add_logo(worksheet: Worksheet, page: Page, area: Area, logo: bytes, heights: dict[int, float]) -> None:
    """As large as fits in `area`, in its own proportions."""
    image = Image(io.BytesIO(logo))
    wide = sum(page.widths[area.left - 1 : area.right]) * POINTS_PER_WIDTH * _EMU_PER_POINT - 2 * _INSET
    tall = sum(heights[row] for row in range(area.top, area.bottom + 1)) * _EMU_PER_POINT - _INSET
    scale = min(wide / image.width, tall / image.height)
    corner = AnchorMarker(col=area.left - 1, row=area.top - 1, colOff=_INSET, rowOff=_INSET // 2)
    image.anchor = OneCellAnchor(corner, XDRPositiveSize2D(int(image.width * scale), int(image.height * scale)))
    worksheet.add_image(image)
