<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="xlcalcTab" label="xlcalc">
        <group id="xlcalcNew" label="New workbook">
          <button id="xlcalcNewReport" tag="report" label="Pump Station" size="large" imageMso="FileNew" onAction="XlcalcButton"
                  supertip="An engineering report for a wet well, its pumps and its force main."/>
          <button id="xlcalcNewSspma" tag="sspma" label="Sewage Pump" size="large" imageMso="FileNew" onAction="XlcalcButton"
                  supertip="The SSPMA worksheet for sizing a building's sewage pump and basin."/>
          <button id="xlcalcNewLps" tag="lps" label="Pressure Sewer" size="large" imageMso="FileNew" onAction="XlcalcButton"
                  supertip="A zone analysis of a low-pressure sewer with grinder pumps."/>
        </group>
        <group id="xlcalcThisWorkbook" label="This workbook">
          <button id="xlcalcCheck" label="Check Workbook" size="large" imageMso="ErrorChecking" onAction="XlcalcButton"
                  supertip="Recalculates it without Excel, and shows which numbers not to trust."/>
          <button id="xlcalcPortable" label="Save Portable Copy" size="large" imageMso="FileSaveAs" onAction="XlcalcButton"
                  supertip="A copy in plain formulas, for people who don't have the add-in."/>
        </group>
        <group id="xlcalcAbout" label="Help">
          <button id="xlcalcHelp" label="Functions" size="large" imageMso="Help" onAction="XlcalcButton"
                  supertip="Every xlcalc function, with its arguments and its source."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
