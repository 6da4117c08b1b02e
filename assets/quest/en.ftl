## Menus

title = The Last Ember
continue = Continue
begin = New game
settings = Settings
quit = Quit
pause = Paused
resume = Resume
leave = Save and leave
back = Back
language = Language
music = Music
effects = Sounds
fullscreen = Full screen
the-end = The End
epilogue = The boats came home, and Wren slept until noon.
    Your time: {{fc:#ffdf6b}}{ $time }{{res}}
title-screen = Back to the title

## The bag

bag = Bag
bag-empty = Nothing here yet.
sword = {{fc:#ffdf6b}}Old sword{{res}}
    More notch than edge.
lantern = {{fc:#ffdf6b}}Lantern{{res}}
    It has never once gone out.
tonic = {{fc:#ffdf6b}}Tonic{{res}} x{ $count }
    Choose it to mend every heart.
key = {{fc:#ffdf6b}}Brass key{{res}}
    It fits the gate in the cave.
ember = {{fc:#ffdf6b}}Ember{{res}} x{ $count }
    Three will light the beacon.
sword-found = You get a {{img:sword}} {{fc:#ffdf6b}}sword{{res}}! Swing it with Space (A on a gamepad).
lantern-found = You get a {{img:lantern}} {{fc:#ffdf6b}}lantern{{res}}! Tab (Y) opens your bag.
tonic-found = You get a {{img:tonic}} {{fc:#ffdf6b}}tonic{{res}}! Drink it from your bag when you are hurt.
key-found = You find a {{img:key}} {{fc:#ffdf6b}}brass key{{res}}! Now, where was that gate?
ember-found = { $count ->
    [1] An {{img:ember}} {{fc:#ffdf6b}}ember{{res}}, still warm! Two to go.
    [2] Another {{img:ember}} {{fc:#ffdf6b}}ember{{res}}! One to go.
   *[3] {{wave}}The last ember!{{res}} {{img:ember}} Hurry back to the beacon.
}

## The story

prologue = Night is falling, and the beacon is dark. Walk up to Grandmother, and talk with Space (A on a gamepad).
too-dark = It is too dark in there. Grandmother has a lantern.
fainted = You come round by the way in, sticky but whole.
beacon-cold = The beacon is cold. It needs three embers.
gate-locked = Locked. Something large {{shake}}wobbles{{res}} behind it.
elder = Grandmother
elder-greets = Wren! {{pause:0.3}}Slimes have {{shake}}stolen{{res}} the beacon's fire, and the boats are still out.
elder-asks = They hid its {{fc:#ffdf6b}}three embers{{res}} in the old cave. Take these, and bring them home.
elder-waits = { $missing ->
    [0] You have them all! Quick, to the beacon!
    [one] Just one more ember, my dear.
   *[other] { $missing } embers to go. The cave is to the north-east.
}
elder-thanks = {{wave}}Look at it shine!{{res}} {{pause:0.3}}Well done, my brave Wren.
fisher = Barnaby
riddle = A riddle! Feed me and I live. Give me a drink and I die. What am I?
answer-fish = A fish
answer-fire = A fire
riddle-wrong = You have not met many fish, have you?
riddle-right = {{wave}}Sharp as a hook!{{res}} Here, you have earned this.
fisher-again = My brother is out on the lake. He could get lost in a bath.
fisher-cheers = Sails! I see sails! They are all coming home!
