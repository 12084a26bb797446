"""Makes the workbooks in this folder. It needs openpyxl, XlsxWriter and LibreOffice's `soffice`."""
import datetime as dt
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = Path(__file__).parent
NAMES = ["id", "text", "kg", "ok", "day", "at", "clock", "took", "big"]
ROWS = [
    [1, "Zoë <&> 🦩", 1.5, True, dt.date(2024, 2, 29), dt.datetime(2024, 2, 29, 13, 5, 7, 250000), dt.time(9, 30), dt.timedelta(hours=30), 2**40],
    [2, " 007\n_x ", -2, False, dt.date(1904, 1, 2), dt.datetime(1999, 12, 31), dt.time(23, 59, 59), dt.timedelta(minutes=1), -1],
    [3, "=1+1", None, None, None, None, None, None, None],
]
FORMATS = {4: "d mmm yyyy", 5: "yyyy-mm-dd hh:mm:ss.000", 6: "h:mm AM/PM", 7: "[h]:mm", 2: '#,##0.0 "days";[Red]-0.0'}


def with_openpyxl(name, epoch=None, iso_dates=False):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    if epoch:
        book.epoch = epoch
    sheet = book.active
    for row in [NAMES, *ROWS]:
        sheet.append(row)
    sheet["B2"] = CellRichText("Zoë ", TextBlock(InlineFont(b=True), "<&> 🦩"))
    sheet["B4"].data_type = "s"
    book.save(HERE / name)


def with_xlsxwriter(name, **options):
    with xlsxwriter.Workbook(HERE / name, {"strings_to_formulas": False, **options}) as book:
        sheet = book.add_worksheet()
        formats = {column: book.add_format({"num_format": code}) for column, code in FORMATS.items()}
        for at, row in enumerate([NAMES, *ROWS]):
            for column, value in enumerate(row):
                sheet.write(at, column, value, formats.get(column))
        sheet.write_blank(9, 12, None, formats[4])


def report():
    """Its formulas have no stored values until LibreOffice has saved it."""
    book = openpyxl.Workbook()
    book.active.title = "Lookup"
    book.active.append(["hidden"])
    book.active.sheet_state = "hidden"
    sheet = book.create_sheet("Sales '24")
    sheet["A1"] = "Sales by plot"
    sheet.merge_cells("A1:E1")
    table = [["plot", "kg", "beds", "each", "note"], ["North", 12, 4], ["South", 9, 0], ["East", 6, "N/A"]]
    for at, row in enumerate(table, 3):
        formulas = [f"=C{at}/D{at}", f'=B{at}&"!"'] if at > 3 else []
        for column, value in enumerate([*row, *formulas], 2):
            sheet.cell(at, column, value)
    sheet["B7"], sheet["C7"] = "Total", "=SUM(C4:C6)"
    book.create_sheet("2023").append(["year"])
    book["2023"].append([2023])
    book.defined_names["Harvest"] = openpyxl.workbook.defined_name.DefinedName("Harvest", attr_text="'Sales ''24'!$B$3:$C$6")
    book.active = 1
    book.save(HERE / "report-openpyxl.xlsx")


def with_libreoffice(pairs):
    with tempfile.TemporaryDirectory() as folder:
        sources = [str(HERE / source) for source in pairs]
        profile = f"-env:UserInstallation=file://{folder}/profile"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *sources], check=True)
        for source, target in pairs.items():
            shutil.copy(Path(folder) / source, HERE / target)


with_openpyxl("openpyxl.xlsx")
with_openpyxl("openpyxl-1904.xlsx", epoch=CALENDAR_MAC_1904)
with_openpyxl("openpyxl-iso.xlsx", iso_dates=True)
with_xlsxwriter("xlsxwriter.xlsx")
with_xlsxwriter("xlsxwriter-inline-1904.xlsx", constant_memory=True, date_1904=True)
report()
with_libreoffice({"xlsxwriter.xlsx": "libreoffice.xlsx", "report-openpyxl.xlsx": "report-libreoffice.xlsx"})
