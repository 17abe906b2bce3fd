@echo off
rem Starts SvarKit. JAVA_HOME chooses the JDK, JAVA_OPTS adds JVM options, and SVARKIT_HOME holds the user's state.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if not defined SVARKIT_HOME set "SVARKIT_HOME=%LOCALAPPDATA%\SvarKit"
for %%j in ("%~dp0..\lib\svarkit-runtime-*.jar") do set "JAR=%%~fj"
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:MaxRAMPercentage=60 --sun-misc-unsafe-memory-access=allow %JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
