@echo off
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem cellsim writes UTF-8.
chcp 65001 >nul
"%JAVA%" %JAVA_OPTS% -jar "%~dp0..\lib\cellsim.jar" %*
exit /b %ERRORLEVEL%
