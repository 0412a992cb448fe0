@echo off
rem Runs clmd. JAVA_HOME picks the JVM, JAVA_OPTS adds to its options, and CLMD_PLUGINS names a
rem further folder of plug-in jars.
setlocal
set "CLMD_JAVA=java"
if defined JAVA_HOME set "CLMD_JAVA=%JAVA_HOME%\bin\java"
set "CLMD_PATH=%~dp0..\lib\*;%~dp0..\plugins\*"
if defined CLMD_PLUGINS set "CLMD_PATH=%CLMD_PATH%;%CLMD_PLUGINS%\*"
"%CLMD_JAVA%" "@%~dp0jvm.options" %JAVA_OPTS% -cp "%CLMD_PATH%" org.clmd.cli.Main %*
exit /b %ERRORLEVEL%
