@echo off
rem GraphWalker's command line with djplus in front of it. JAVA_HOME picks the JDK, and JAVA_OPTS its options.
rem No argument stands inside parentheses here, since a generator's own would close them.
setlocal DisableDelayedExpansion
set "lib=%~dp0lib"

rem AltWalker runs its own GraphWalker instead if this takes a second, as a JVM can on a busy machine.
if "%~1"=="--version" goto version
if "%~1"=="-v" goto version

for %%j in (java.exe) do set "java=%%~$PATH:j"
if not defined JAVA_HOME goto run
set "java=%JAVA_HOME:"=%\bin\java.exe"

:run
if not exist "%java%" goto missing

"%java%" "@%lib%\java.options" %JAVA_OPTS% -jar "%lib%\gw.jar" %*
exit /b %errorlevel%

:version
type "%lib%\version.txt"
exit /b 0

:missing
echo gw: Java was not found. Install JDK 17 or later, and put it on the PATH or in JAVA_HOME. 1>&2
exit /b 1
