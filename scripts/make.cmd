@echo off
rem Finds a Python that Alphacut works with, and gives make.py the task.
setlocal
set "ALPHACUT_PYTHON=python"
for %%v in (3.14 3.11 3.12 3.13) do (
    py -%%v -c "" >nul 2>nul
    if not errorlevel 1 set "ALPHACUT_PYTHON=py -%%v"
)
%ALPHACUT_PYTHON% -c "" >nul 2>nul
if errorlevel 1 goto missing
%ALPHACUT_PYTHON% "%~dp0make.py" %*
exit /b %errorlevel%

:missing
echo Alphacut needs Python 3.11 to 3.14. Install it from python.org, then start this again.
exit /b 1
