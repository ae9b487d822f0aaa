"""A firm's logo, as a small PNG with nothing in it but the picture."""

import io
import warnings
from pathlib import Path

from xlcalc.errors import InputError
from xlcalc.workbook.package import read_bytes

_LARGEST_PIXELS = (900, 300)  # It is printed under two inches wide.


def read_logo(path: Path) -> bytes:
    from PIL import Image, ImageOps

    try:
        data = read_bytes(path)
    except InputError as error:
        raise InputError(f"The profile's logo: {error} A file's name alone is looked for beside the profile.") from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
            picture = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise InputError(f"The profile's logo, {path}, is too large. Save a copy about 1,000 pixels wide.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"The profile's logo, {path}, is not a picture that can be read. Use a PNG or JPEG.") from None
    picture.thumbnail(_LARGEST_PIXELS)
    picture.info.clear()
    stream = io.BytesIO()
    picture.save(stream, "PNG")
    return stream.getvalue()
