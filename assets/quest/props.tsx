<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" name="props" tilewidth="62" tileheight="60" tilecount="20" columns="0" objectalignment="bottom">
 <tile id="0" type="oak">
  <image source="props/oak.png" width="42" height="48"/>
  <objectgroup><object id="1" x="16" y="42" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="1" type="maple">
  <image source="props/maple.png" width="42" height="48"/>
  <objectgroup><object id="1" x="16" y="42" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="2" type="pine">
  <image source="props/pine.png" width="30" height="46"/>
  <objectgroup><object id="1" x="10" y="40" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="3" type="bush">
  <image source="props/bush.png" width="20" height="16"/>
  <objectgroup><object id="1" x="3" y="9" width="14" height="7"/></objectgroup>
 </tile>
 <tile id="4" type="cottage">
  <properties><property name="light" type="color" value="#ffe07848"/><property name="reach" type="int" value="52"/><property name="height" type="int" value="8"/></properties>
  <image source="props/cottage.png" width="62" height="60"/>
  <objectgroup><object id="1" x="5" y="30" width="52" height="30"/></objectgroup>
 </tile>
 <tile id="5" type="inn">
  <properties><property name="light" type="color" value="#ffe07848"/><property name="reach" type="int" value="52"/><property name="height" type="int" value="8"/></properties>
  <image source="props/inn.png" width="62" height="60"/>
  <objectgroup><object id="1" x="5" y="30" width="52" height="30"/></objectgroup>
 </tile>
 <tile id="6" type="beacon">
  <image source="props/beacon.png" width="30" height="40"/>
  <objectgroup><object id="1" x="2" y="28" width="26" height="12"/></objectgroup>
 </tile>
 <tile id="7" type="mouth">
  <image source="props/mouth.png" width="38" height="32"/>
 </tile>
 <tile id="8" type="lamp">
  <properties><property name="light" type="color" value="#ffe87840"/><property name="reach" type="int" value="64"/><property name="height" type="int" value="16"/></properties>
  <image source="props/lamp.png" width="10" height="22"/>
  <objectgroup><object id="1" x="2" y="18" width="6" height="4"/></objectgroup>
 </tile>
 <tile id="9" type="brazier">
  <properties><property name="light" type="color" value="#ffff8438"/><property name="reach" type="int" value="100"/><property name="height" type="int" value="9"/></properties>
  <image source="props/brazier.png" width="12" height="11"/>
  <objectgroup><object id="1" x="2" y="6" width="8" height="5"/></objectgroup>
 </tile>
 <tile id="10" type="crystal">
  <properties><property name="light" type="color" value="#ff40c8ff"/><property name="reach" type="int" value="90"/><property name="height" type="int" value="6"/></properties>
  <image source="props/crystal.png" width="16" height="15"/>
  <objectgroup><object id="1" x="3" y="9" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="11" type="mushrooms">
  <properties><property name="light" type="color" value="#ffff5098"/><property name="reach" type="int" value="52"/><property name="height" type="int" value="4"/></properties>
  <image source="props/mushrooms.png" width="14" height="9"/>
 </tile>
 <tile id="12" type="ember">
  <properties><property name="light" type="color" value="#ffff8030"/><property name="reach" type="int" value="76"/><property name="height" type="int" value="6"/></properties>
  <image source="props/ember.png" width="12" height="12"/>
 </tile>
 <tile id="13" type="chest">
  <image source="props/chest.png" width="16" height="12"/>
  <objectgroup><object id="1" x="1" y="4" width="14" height="8"/></objectgroup>
 </tile>
 <tile id="14" type="open_chest">
  <image source="props/open_chest.png" width="16" height="13"/>
  <objectgroup><object id="1" x="1" y="5" width="14" height="8"/></objectgroup>
 </tile>
 <tile id="15" type="gate">
  <image source="props/gate.png" width="34" height="24"/>
  <objectgroup><object id="1" x="0" y="16" width="34" height="8"/></objectgroup>
 </tile>
 <tile id="16" type="barrel">
  <image source="props/barrel.png" width="12" height="12"/>
  <objectgroup><object id="1" x="1" y="6" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="17" type="fence">
  <image source="props/fence.png" width="18" height="11"/>
  <objectgroup><object id="1" x="1" y="7" width="16" height="4"/></objectgroup>
 </tile>
 <tile id="18" type="elder">
  <image source="props/elder.png" width="16" height="18"/>
  <objectgroup><object id="1" x="3" y="12" width="10" height="6"/></objectgroup>
 </tile>
 <tile id="19" type="fisher">
  <image source="props/fisher.png" width="14" height="18"/>
  <objectgroup><object id="1" x="2" y="12" width="10" height="6"/></objectgroup>
 </tile>
</tileset>
