@echo off
rem Opens the dashboard. Started by a double click, its window stays open to show a failure.
call "%~dp0scripts\make.cmd" run %*
set "ALPHACUT_STATUS=%errorlevel%"
if not "%ALPHACUT_STATUS%"=="0" if "%~1"=="" pause
exit /b %ALPHACUT_STATUS%
