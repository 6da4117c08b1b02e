skip = تخطَّ
fox = ثعلوب
rabbit = برسيم
greeting = {{wave}}{{fc:#ffb86b}}قف!{{res}}{{pause:0.3}} لا أحد يعبر مرجي مجانًا. رسم العبور { $toll ->
        [one] {{b}}قطعة واحدة{{/b}}
        [two] {{b}}قطعتان{{/b}}
        [few] {{b}}{ $toll } قطع{{/b}}
       *[other] {{b}}{ $toll } قطعة{{/b}}
    } {{img:coin}}، من فضلك.
pay = ادفع الرسم
growl = كشّر عن أنيابك
thanks = على الرحب يا { $name }. {{speed:0.3}}...{{/speed}} احذر الأشواك.
fright = {{shake}}{{size:1.4}}آه!{{res}} هل قلت رسمًا؟ قصدت {{wave}}أهلًا وسهلًا{{/wave}}.
farewell = طاب مساؤك.
