@echo off
rem Starts SvarKit. JAVA_HOME chooses the JDK, JAVA_OPTS adds JVM options, and SVARKIT_HOME holds the user's state.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java"
if not defined SVARKIT_HOME set "SVARKIT_HOME=%LOCALAPPDATA%\SvarKit"
pushd "%~dp0..\lib"
for %%j in (svarkit-runtime-*.jar) do set "JAR=%~dp0..\lib\%%j"
popd

rem Java refuses to start with two collectors.
set "CHOSEN=x"
if defined JAVA_OPTS set "CHOSEN=%CHOSEN% %JAVA_OPTS:"=%"
if defined JAVA_TOOL_OPTIONS set "CHOSEN=%CHOSEN% %JAVA_TOOL_OPTIONS:"=%"
if defined JDK_JAVA_OPTIONS set "CHOSEN=%CHOSEN% %JDK_JAVA_OPTIONS:"=%"
if defined _JAVA_OPTIONS set "CHOSEN=%CHOSEN% %_JAVA_OPTIONS:"=%"
set "CHOSEN=%CHOSEN% "
set COLLECTOR=
if "%CHOSEN:GC =%"=="%CHOSEN%" set COLLECTOR="@%~dp0collector.options"

"%JAVA%" "@%~dp0jvm.options" %COLLECTOR% %JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
