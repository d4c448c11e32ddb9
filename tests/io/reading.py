"""Reading small files written in the tests themselves."""

import io

import openpyxl
import pytest

from plrp_core import InputError, read

DEPOTS = "id,lat,lon\nD1,-33.45,-70.66\n"


def upload(content, name="file"):
    return name, content.encode() if isinstance(content, str) else content


def scenario(content, depots=None, **options):
    options.setdefault("on_note", lambda note: None)
    return read(upload(content), depots=depots and upload(depots, "depots"), **options)


def customers(content, **options):
    return scenario(content, **options).customers


def volumes(content, **options):
    return [customer.volumes for customer in customers(content, **options)]


def notes(content, **options):
    told = []
    scenario(content, on_note=told.append, **options)
    return "\n".join(told)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        scenario(content, **options)
    return str(caught.value)


def located(header, *rows):
    """A table with semicolons, with an id and a position in Santiago before each row's cells."""
    lines = [f"{n};-33.4{n}11;-70.6{n}11;{row}" for n, row in enumerate(rows, 1)]
    return "\n".join([f"id;lat;lon;{header}", *lines])


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()
