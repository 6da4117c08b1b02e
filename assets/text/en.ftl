skip = Skip
fox = Reynard
rabbit = Clover
greeting = {{wave}}{{fc:#ffb86b}}Halt!{{res}}{{pause:0.3}} Nobody crosses {{i}}my{{/i}} meadow for free. The toll is { $toll ->
        [one] {{b}}one coin{{/b}}
       *[other] {{b}}{ $toll } coins{{/b}}
    } {{img:coin}}, if you please.
pay = Pay the toll
growl = Show your teeth
thanks = A pleasure, { $name }. {{speed:0.3}}...{{/speed}} Mind the thistles.
fright = {{shake}}{{size:1.4}}Eek!{{res}} Did I say toll? I meant {{wave}}welcome{{/wave}}.
farewell = Good evening to you.
