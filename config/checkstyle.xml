<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules catch slips and keep names and sizes readable. -->
<module name="Checker">
  <module name="FileLength"><property name="max" value="600"/></module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="published"/>
    <property name="files" value="^(?!.*main.java.org.svarkit.(api|numerics|expressions|runtime|testkit(?!.oracles))[\\/])"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="IllegalImport"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="OneTopLevelClass"/>
    <module name="ModifierOrder"/>
    <module name="UpperEll"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="ConstantName"/>
    <module name="ParameterName"/>
    <module name="LocalVariableName"/>
    <module name="PackageName"/>
    <module name="MethodLength"><property name="max" value="90"/></module>
    <!-- What plugins and hosts call is documented, every member of it. -->
    <module name="MissingJavadocType"><property name="id" value="published"/><property name="scope" value="protected"/></module>
    <module name="JavadocType"><property name="id" value="published"/><property name="scope" value="protected"/></module>
    <module name="MissingJavadocMethod"><property name="id" value="published"/><property name="scope" value="protected"/></module>
    <module name="JavadocVariable"><property name="id" value="published"/><property name="accessModifiers" value="public,protected"/></module>
    <module name="TodoComment"><property name="format" value="TODO|FIXME"/></module>
  </module>
</module>
