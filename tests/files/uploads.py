"""What the tests of imports share."""

from django.core.files.uploadedfile import SimpleUploadedFile

PLAN = "Length: 10 ±0.1\nBore: 25H7"
CLEAN = "piece,Length,Bore\n1,10.00,25.010\n2,10.20,25.021\n3,9.9,25.000\n"


def file(text, name="readings.csv"):
    return SimpleUploadedFile(name, text.encode())


def values(lot):
    current = lot.readings.filter(is_current=True).order_by("piece", "characteristic", "place")
    return [(reading.piece, reading.characteristic.key, str(reading)) for reading in current]


def lines(record, listing="problems"):
    return "\n".join(record.report[listing]["lines"])
