## Menus

title = La Dernière Braise
continue = Continuer
begin = Nouvelle partie
settings = Réglages
quit = Quitter
pause = Pause
resume = Reprendre
leave = Sauver et quitter
back = Retour
language = Langue
music = Musique
effects = Sons
fullscreen = Plein écran
the-end = Fin
epilogue = Les barques rentrèrent, et Wren dormit jusqu’à midi.
    Ton temps : {{fc:#ffdf6b}}{ $time }{{res}}
title-screen = Retour au titre

## The bag

bag = Sac
bag-empty = Rien ici pour l’instant.
sword = {{fc:#ffdf6b}}Vieille épée{{res}}
    Plus ébréchée que tranchante.
lantern = {{fc:#ffdf6b}}Lanterne{{res}}
    Elle ne s’est jamais éteinte.
tonic = {{fc:#ffdf6b}}Élixir{{res}} x{ $count }
    Choisis-le pour guérir tes blessures.
key = {{fc:#ffdf6b}}Clé de laiton{{res}}
    Elle ouvre la grille de la grotte.
ember = {{fc:#ffdf6b}}Braise{{res}} x{ $count }
    Il en faut trois pour le fanal.
sword-found = Tu reçois une {{img:sword}} {{fc:#ffdf6b}}épée{{res}} ! Frappe avec Espace (A sur une manette).
lantern-found = Tu reçois une {{img:lantern}} {{fc:#ffdf6b}}lanterne{{res}} ! Tab (Y) ouvre ton sac.
tonic-found = Tu obtiens un {{img:tonic}} {{fc:#ffdf6b}}élixir{{res}} ! Bois-le si tu es blessée.
key-found = Tu trouves une {{img:key}} {{fc:#ffdf6b}}clé de laiton{{res}} ! Où était donc cette grille ?
ember-found = { $count ->
    [1] Une {{img:ember}} {{fc:#ffdf6b}}braise{{res}}, encore chaude ! Plus que deux.
    [2] Une autre {{img:ember}} {{fc:#ffdf6b}}braise{{res}} ! Plus qu’une.
   *[3] {{wave}}La dernière braise !{{res}} {{img:ember}} Retourne vite au fanal.
}

## The story

prologue = La nuit tombe, et le fanal est éteint. Va voir Grand-mère, et parle-lui avec Espace (A sur une manette).
too-dark = Il fait trop noir là-dedans. Grand-mère a une lanterne.
fainted = Tu te réveilles près de l’entrée, poisseuse mais entière.
beacon-cold = Le fanal est froid. Il lui faut trois braises.
gate-locked = Fermée à clé. Derrière, une grosse chose {{shake}}tremblote{{res}}.
elder = Grand-mère
elder-greets = Wren ! {{pause:0.3}}Les gluants ont {{shake}}volé{{res}} le feu du fanal, et les barques ne sont pas rentrées.
elder-asks = Ils ont caché ses {{fc:#ffdf6b}}trois braises{{res}} dans la vieille grotte. Prends ceci, et rapporte-les.
elder-waits = { $missing ->
    [0] Tu les as toutes ! Vite, au fanal !
    [one] Plus qu’une braise, ma chérie.
   *[other] Encore { $missing } braises. La grotte est au nord-est.
}
elder-thanks = {{wave}}Regarde comme il brille !{{res}} {{pause:0.3}}Bravo, ma courageuse Wren.
fisher = Barnabé
riddle = Une devinette ! Nourris-moi, je vis. Fais-moi boire, je meurs. Qui suis-je ?
answer-fish = Un poisson
answer-fire = Le feu
riddle-wrong = Tu n’as pas vu beaucoup de poissons, toi.
riddle-right = {{wave}}Fine comme un hameçon !{{res}} Tiens, tu l’as bien mérité.
fisher-again = Mon frère est sur le lac. Il se perdrait dans une baignoire.
fisher-cheers = Des voiles ! Je vois des voiles ! Ils rentrent tous !
