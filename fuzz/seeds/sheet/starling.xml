<TextureAtlas imagePath="knight.png">
<SubTexture name="a1" x="1" y="0" width="4" height="6" rotated="true" frameX="-1" frameY="-2" frameWidth="9" frameHeight="9" pivotX="2" pivotY="3"/>
<SubTexture name="a2" x="8" y="0" width="4" height="6"/>
</TextureAtlas>
