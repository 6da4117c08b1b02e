skip = Passer
fox = Renart
rabbit = Trèfle
greeting = {{wave}}{{fc:#ffb86b}}Halte !{{res}}{{pause:0.3}} Personne ne traverse {{i}}mon{{/i}} pré gratuitement. Le péage est { $toll ->
        [one] d’{{b}}une pièce{{/b}}
       *[other] de {{b}}{ $toll } pièces{{/b}}
    } {{img:coin}}, s’il vous plaît.
pay = Payer le péage
growl = Montrer les crocs
thanks = Avec plaisir, { $name }. {{speed:0.3}}...{{/speed}} Gare aux chardons.
fright = {{shake}}{{size:1.4}}Hiii !{{res}} J’ai dit péage ? Je voulais dire {{wave}}bienvenue{{/wave}}.
farewell = Bonne soirée à vous.
