"""The part of the extension that runs inside LibreOffice.

That Python may be as old as 3.8, and has neither numpy nor xlcalc: import only the standard library and UNO here.
"""
