' The ribbon's buttons. Paths go to Python as values, never through a command shell.
Option Explicit
Option Private Module

Private Const LIVE_FILTER As String = "Live workbook (*.xlsm),*.xlsm"
Private Const PORTABLE_FILTER As String = "Portable workbook (*.xlsx),*.xlsx"

Public Sub XlcalcButton(control As IRibbonControl)
    On Error GoTo failed
    Select Case control.ID
        Case "xlcalcCheck": CheckWorkbook
        Case "xlcalcPortable": SavePortableCopy
        Case "xlcalcHelp": ShowPage python.Ask("help_page", Array())
        Case Else: NewWorkbook control.Tag
    End Select
    Exit Sub
failed:
    MsgBox Err.Description, vbExclamation, "xlcalc"
End Sub

Private Sub NewWorkbook(ByVal kind As String)
    Dim target As String

    target = ChosenFile(kind, LIVE_FILTER & "," & PORTABLE_FILTER)
    If target = "" Then Exit Sub
    If Succeeded(python.Ask("new_workbook", Array(kind, target))) Then Application.Workbooks.Open target
End Sub

Private Sub CheckWorkbook()
    Dim book As Object
    Dim useSavedFile As Boolean
    Dim choice As Long

    Set book = OpenBook()
    ' A workbook on OneDrive or SharePoint has a web address for its path.
    useSavedFile = book.Path <> "" And InStr(book.FullName, "://") = 0
    If useSavedFile And Not book.Saved Then
        choice = MsgBox("This workbook has changed or been recalculated since it was saved." & vbLf & vbLf & _
            "Yes: check the saved file, as a reviewer should." & vbLf & "No: check it as it stands now.", _
            vbYesNoCancel + vbQuestion, "xlcalc")
        If choice = vbCancel Then Exit Sub
        useSavedFile = (choice = vbYes)
    End If
    If useSavedFile Then
        ShowPage python.Ask("check_workbook", Array(book.FullName))
    Else
        ShowPage python.Ask("check_workbook", Array(ScratchCopy(book)))
    End If
End Sub

Private Sub SavePortableCopy()
    Dim book As Object
    Dim stem As String, target As String
    Dim reply As Variant

    Set book = OpenBook()
    stem = book.Name
    If InStrRev(stem, ".") > 1 Then stem = Left(stem, InStrRev(stem, ".") - 1)
    target = ChosenFile(stem & " portable.xlsx", PORTABLE_FILTER)
    If target = "" Then Exit Sub
    reply = python.Ask("save_portable", Array(ScratchCopy(book), target))
    If Succeeded(reply) Then MsgBox reply(1), vbInformation, "xlcalc"
End Sub

Private Function OpenBook() As Object
    If Application.ActiveWorkbook Is Nothing Then Err.Raise 1002, "xlcalc", "Open a workbook first. For one in Protected View, run ""xlcalc check"" on its file."
    Set OpenBook = Application.ActiveWorkbook
End Function

Private Function ScratchCopy(ByVal book As Object) As String
    Dim reply As Variant

    reply = python.Ask("scratch_file", Array(book.Name))
    book.SaveCopyAs reply(1)
    ScratchCopy = reply(1)
End Function

' The file that the user names, or "". Excel's dialog doesn't ask before replacing one.
Private Function ChosenFile(ByVal suggestion As String, ByVal fileFilter As String) As String
    Dim chosen As Variant, reply As Variant

    chosen = Application.GetSaveAsFilename(suggestion, fileFilter)
    If VarType(chosen) = vbBoolean Then Exit Function
    reply = python.Ask("is_free", Array(chosen))
    If Not reply(0) Then
        If MsgBox(reply(1), vbYesNo + vbExclamation + vbDefaultButton2, "xlcalc") <> vbYes Then Exit Function
    End If
    ChosenFile = chosen
End Function

' A reply is whether it went well, then a file's path or a message.
Private Function Succeeded(ByVal reply As Variant) As Boolean
    Succeeded = reply(0)
    If Not reply(0) Then MsgBox reply(1), vbExclamation, "xlcalc"
End Function

' Python must not start the browser: whatever it starts is closed with Excel.
Private Sub ShowPage(ByVal reply As Variant)
    If Succeeded(reply) Then CreateObject("Shell.Application").ShellExecute CStr(reply(1))
End Sub
