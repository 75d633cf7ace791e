"""The words that planners put in headings, by the notion that each stands for.

English and Persian come first, then what exports in other European languages most often say. Entries are
parted by spaces, and `_` joins a phrase. Case, accents, plurals and compounds need no entries of their own.
A word may stand for several notions: freight is both a cost and transport.
"""

# Words that name both a site and its stage in a return chain.
_COLLECTORS = (
    "collector recyclinghof wertstoffhof collecteur decheterie dechetterie recolector ecoponto punto_limpio "
    "puntos_limpios"
)
_RECOVERERS = (
    "recycler refurbisher remanufacturer reprocessor repairer dismantler بازیافت_کننده بازیافت_کنندگان "
    "verwerter aufbereiter recycleur reconditionneur reciclador recicladora riciclatore riciclatori verwerker"
)
_DISPOSERS = "landfill incinerator deponie entsorger decharge vertedero discarica aterro stortplaats"
# Alone, "quote" is a price.
_RETURN_RATES = "rucklaufquote ruecklaufquote retourenquote ruckgabequote rucknahmequote sammelquote"

NOTIONS = {
    # Places, and what else names a row.
    "supplier": "supplier vendor seller mine farm quarry grower refinery creditor "
    "تامین_کننده تامین_کنندگان تامینکننده فروشنده lieferant kreditor fournisseur proveedor fornitore "
    "fornecedor leverancier",
    "plant": "plant factory mill works manufacturer producer brewery bakery cannery dairy "
    "کارخانه کارخانجات تولید_کننده werk fabrik usine planta fabrica stabilimento fabriek",
    "depot": "warehouse depot dc rdc cdc fc wh whs whse hub terminal port crossdock cross_dock distributor "
    "distribution_centre distribution_center fulfilment_centre fulfillment_center "
    "انبار مرکز_توزیع مراکز_توزیع مرکز_پخش دپو بندر lager verteilzentrum entrepot plateforme almacen "
    "bodega magazzino armazem deposito magazijn",
    "site": "site facility centre center candidate مرکز مراکز سایت تسهیلات standort "
    "zentrum zentren stelle anlage centro centri impianto impianti instalacion "
    + " ".join((_COLLECTORS, _RECOVERERS, _DISPOSERS)),
    # The stages of a return chain.
    "collection": "collection collecting take_back takeback drop_off dropoff reverse جمع_آوری sammel "
    "sammlung rucknahme ruecknahme collecte reprise recogida recoleccion acopio raccolta coleta recolha "
    "inzamel inzameling " + _COLLECTORS,
    "sorting": "sorting inspection grading triage dismantling disassembly تفکیک بازرسی دمونتاژ sortier "
    "sortierung demontage tri clasificacion desmontaje smistamento selezione triagem sorteer",
    "recovery": "recycling recycle recovery refurbishing refurbishment remanufacturing reman repair "
    "reprocessing reconditioning treatment بازیافت بازسازی احیا تعمیر verwertung aufbereitung reparatur "
    "recyclage valorisation reconditionnement reparation traitement reciclaje reciclado recuperacion "
    "reacondicionamiento reparacion tratamiento riciclo riciclaggio recupero reciclagem " + _RECOVERERS,
    "disposal": "disposal incineration دفع دفن امحا انهدام entsorgung elimination eliminacion smaltimento "
    "descarte " + _DISPOSERS,
    "customer": "customer cust client store shop retailer outlet market dealer buyer account consignee "
    "branch hospital restaurant pharmacy supermarket ship_to sold_to demand_point demand_zone "
    "مشتری مشتریان فروشگاه بازار خریدار نمایندگی شعبه شعب kunde filiale markt abnehmer debitor magasin "
    "cliente tienda loja negozio klant winkel",
    "place": "location node place point zone area territory محل مکان گره ناحیه lieu ubicacion punto punti "
    "ponto punkt punt station yard ایستگاه",
    "from": "from origin orig source src ship_from shipper sender departure tail "
    "مبدا از von quelle start absender origine depart origen desde origem van",
    "to": "to destination dest dst sink receiver recipient arrival head "
    "مقصد به nach ziel empfanger vers arrivee destino destinazione hasta naar",
    "town": "town city municipality شهر شهرستان stadt ort ville commune ciudad citta cidade stad plaats",
    "region": "region state province county استان منطقه bundesland departement dept provincia",
    "country": "country nation کشور land pays pais paese",
    "product": "product prod item sku commodity article material part goods component "
    "محصول محصولات کالا قطعه artikel produkt produit producto articulo prodotto produto",
    "period": "period bucket دوره periode periodo",
    "date": "date dated timestamp تاریخ datum fecha",
    "mode": "mode carrier haulier روش_حمل شیوه_حمل verkehrstrager spediteur transporteur",
    "scenario": "scenario سناریو szenario escenario",
    "size": "size option اندازه سایز grosse groesse taille tamano",
    "type": "type kind level role tier echelon category class segment نوع سطح typ art tipo categorie",
    "status": "status active existing enabled include included cancelled canceled وضعیت فعال aktiv statut "
    "actif estado",
    "currency": "currency curr ccy ارز واحد_پول wahrung waehrung devise moneda valuta",
    "uom": "uom unit_of_measure واحد_شمارش واحد_اندازه_گیری mengeneinheit",
    "setting": "setting parameter param assumption input constant پارامتر annahme parametre",
    "name": "name label نام عنوان bezeichnung nom libelle nombre nome naam",
    "id": "id no nr num number code key ref reference کد شماره شناسه nummer numero codigo codice",
    # Figures.
    "cost": "cost expense charge fee tariff freight rent rental lease overhead opex capex investment duty "
    "haulage carriage toll penalty هزینه کرایه تعرفه اجاره جریمه سرمایه_گذاری kosten fracht miete gebuhr "
    "cout frais tarif "
    "loyer costo coste flete costi custo frete",
    "rate": "rate نرخ satz taux tasa tarifa tasso taxa",
    "price": "price قیمت فی بها preis prix precio prezzo preco prijs",
    "revenue": "revenue turnover income margin profit selling resale درآمد سود umsatz erlos "
    "chiffre_d_affaires",
    "fixed": "fixed standing fix opening open rent rental lease overhead capex investment build building "
    "construction "
    "ثابت احداث تاسیس اجاره سرمایه_گذاری راه_اندازی_مرکز miete eroffnung fixe ouverture loyer fijo apertura "
    "fisso fissi fixo vaste",
    "closing": "closing close closure shutdown تعطیلی بستن schliessung fermeture cierre",
    "handling": "handling variable var processing production manufacturing making make pick picking pack "
    "packing labour labor purchase "
    "purchasing buying procurement متغیر تولید پردازش خرید بارگیری umschlag variabel produktion herstell "
    "fertigung einkauf manutention fabrication achat manipulacion produccion variabile "
    "fabricacion produzione producao productie",
    "making": "production manufacturing making make purchase purchasing buying procurement تولید خرید "
    "produktion herstell fertigung einkauf fabrication achat produccion fabricacion produzione producao "
    "productie",
    "transport": "transport transportation freight shipping shipment ship shipped delivery haulage trucking "
    "lane route arc link leg inbound outbound logistics linehaul "
    "حمل حمل_و_نقل کرایه ارسال مسیر fracht versand lieferung livraison expedition flete transporte envio "
    "trasporto frete tramo trayecto ruta trajet troncon tratta trecho",
    "holding": "holding carrying storage نگهداری انبارداری lagerhaltung lagerung stockage possession "
    "almacenamiento",
    "setup": "setup set_up changeover ordering راه_اندازی سفارش_دهی rust ruest lancement",
    "shortage": "shortage stockout backorder lost unmet penalty کمبود جریمه fehlmenge rupture penurie",
    "capacity": "capacity cap capy throughput limit available availability supply output "
    "ظرفیت گنجایش عرضه توان سقف kapazitat kapazitaet durchsatz angebot capacite offre capacidad oferta "
    "capacita "
    "capacidade capaciteit",
    "supply": "supply available availability عرضه angebot offre oferta",
    "demand": "demand dem requirement required req need needed wanted forecast fcst sales sold consumption "
    "usage "
    "offtake تقاضا نیاز مصرف فروش پیش_بینی bedarf nachfrage absatz prognose verbrauch demande besoin "
    "prevision vente demanda venta domanda fabbisogno vraag",
    "order": "order ordered po سفارش bestell bestellung auftrag commande pedido ordine",
    "returns": "return returned pickup pick_up collection collected waste برگشتی مرجوعی بازگشتی جمع_آوری "
    "returnable comes_back come_back sent_back take_back takeback برگشت مرجوع بازگشت عودت retoure ruckgabe "
    "rueckgabe rucklauf ruecklauf rucklaufer rucknahme ruecknahme rucksendung retour retourne collecte "
    "devolucion devuelto devuelta retorno recogida reso devolucao devolucoes devolvido " + _RETURN_RATES,
    "quantity": "quantity qty quant flow inflow count مقدار تعداد میزان menge anzahl quantite qte cantidad "
    "quantita quantidade aantal hoeveelheid",
    "amount": "amount value spend invoice net مبلغ ارزش betrag wert montant valeur importe valor",
    "volume": "volume vol cube حجم volumen",
    "weight": "weight وزن gewicht poids peso",
    "stock": "stock inventory on_hand موجودی bestand",
    "safety": "safety اطمینان sicherheit securite",
    "distance": "distance dist mileage فاصله فواصل مسافت entfernung distanz strecke distancia distanza "
    "afstand",
    "latitude": "latitude lat عرض_جغرافیایی عرض breitengrad breite latitud latitudine",
    "longitude": "longitude lon long lng طول_جغرافیایی طول langengrad laengengrad lange longitud longitudine",
    "probability": "probability prob likelihood chance احتمال wahrscheinlichkeit probabilite probabilidad",
    "co2": "co2 co2e carbon emission ghg کربن آلایندگی انتشار",
    "defects": "defect defective reject rejected scrap faulty damaged ppm معیوب خرابی ضایعات عیب مردودی "
    "ausschuss fehler defaut rebut defecto",
    "lateness": "late lateness delay delayed overdue تاخیر دیرکرد verspatung verzug retard retraso ritardo",
    "promised": "promised due requested agreed confirmed موعد مقرر zugesagt promise",
    "received": "received delivered receipt arrived دریافت تحویل geliefert eingang recu",
    "lead_time": "lead_time leadtime transit transit_time زمان_تحویل زمان_حمل lieferzeit laufzeit delai",
    "history": "history historical past actual log transaction record سوابق سابقه تاریخچه historie "
    "historique",
    "plan": "plan planned planning forecast fcst budget projected برنامه پیش_بینی prognose prevision",
    "low": "low lower lowest min minimum pessimistic worst p10 moq حداقل کمینه کم بدبینانه mindest minimal "
    "niedrig bas minimo",
    "likely": "likely most_likely expected mid middle base typical average avg mean p50 "
    "محتمل محتمل_ترین متوسط میانگین wahrscheinlich erwartet probable moyen",
    "high": "high higher upper highest max maximum optimistic best p90 حداکثر بیشینه زیاد خوش_بینانه maximal "
    "hoch haut maximo massimo",
    "a_size": "small medium large big xl کوچک بزرگ klein mittel gross petit",
    "total": "total subtotal grand_total sum overall جمع مجموع کل summe gesamt insgesamt zwischensumme "
    "sous_total totale totaal suma",
    "share": "percent pct percentage share ratio درصد سهم prozent anteil pourcentage "
    "porcentaje percentuale percentual percentagem proportion " + _RETURN_RATES,
    # Figures that no plan uses.
    "aside": "built founded established since zip zipcode postcode postal plz phone tel telephone fax mobile "
    "row line index seq serial rank priority rating employee staff headcount fte population sqm sqft m2 "
    "square_feet square_metres square_meters floor_area dock door age cost_centre cost_center valid "
    "effective updated created modified version note comment remark description address street contact "
    "manager email owner ردیف تلفن کد_پستی پستی سال_ساخت سال_تاسیس جمعیت مساحت متراژ کارکنان پرسنل "
    "اولویت توضیحات شرح آدرس نشانی مدیر baujahr kostenstelle postleitzahl telefon mitarbeiter flache "
    "einwohner bemerkung beschreibung adresse gultig remarque surface effectif",
    # Spans of time.
    "day": "day daily روز روزانه tag tage taglich jour dia",
    "week": "week weekly wk هفته هفتگی woche wochen wochentlich kw semaine hebdomadaire semana semanal",
    "month": "month monthly mo mth pcm ماه ماهانه ماهیانه monat monatlich mois mensuel mensuelle mes mensual "
    "mese maand",
    "quarter": "quarter quarterly qtr فصل فصلی quartal trimestre",
    "year": "year yearly annual annually annum yr pa p_a per_a fy سال سالانه سالیانه jahr jahrlich an "
    "annee annuel "
    "annuelle ano anual anno annuo jaar",
    # Units.
    "km": "km kilometre kilometer tkm کیلومتر",
    "mile": "mile mi مایل",
    "unit": "unit piece pc pcs each ea واحد عدد stuck stueck stk einheit unite unitaire unidad unitario "
    "unita pezzo stuks",
    "kg": "kg kilo kilogram کیلو کیلوگرم",
    "tonne": "tonne ton t mt tkm تن tonnen tonelada tonnage",
    "pound": "lb lbs",
    "cwt": "cwt hundredweight",
    "litre": "litre liter لیتر",
    "m3": "m3 cbm متر_مکعب",
    "case": "case carton box crate کارتن جعبه karton caisse colis caja",
    "pallet": "pallet plt پالت palette palet",
    "container": "container teu feu کانتینر conteneur contenedor",
    "truck": "truck truckload lorry trailer load ftl trip vehicle کامیون تریلی سفر خودرو lkw fahrt camion",
    "thousand": "thousand k 000 000s 1000s tsd tausend teur هزار mille millier",
    "million": "million mn mio mln meur musd میلیون millon",
    "billion": "billion bn mrd میلیارد milliard",
    "per": "per per_a each هر بر ازای pro je par por",
    # Words that add nothing.
    "filler": "the of and in for a by at one s with on all our list table data sheet matrix master export "
    "report file feuil tabelle hoja running operating estimated current و در برای های ها جدول لیست ماتریس "
    "der die das und fur de du des d la le les l et en el del di",
}

CURRENCIES = {
    "$": "$ us$ usd dollar دلار",
    "EUR": "€ eur euro teur meur یورو",
    "GBP": "£ gbp",
    "CHF": "chf",
    "JPY": "jpy yen",
    "CNY": "cny rmb yuan",
    "INR": "₹ inr rupee",
    "CAD": "cad",
    "AUD": "aud",
    "PLN": "pln",
    "SEK": "sek",
    "rial": "irr rial ریال",
    "toman": "irt toman تومان",
}
