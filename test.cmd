@echo off
call "%~dp0scripts\make.cmd" test %*
exit /b %errorlevel%
