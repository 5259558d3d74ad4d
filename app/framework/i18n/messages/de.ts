import type { OwnMessages } from '../../wording/english/index.js';

/** German, model-translated. */
export const GERMAN: OwnMessages = {
  'label.input': 'Die Eingabe',
  'label.item': 'Eintrag {place}',
  'label.itemOf': 'Eintrag {place} von {label}',
  'label.numbered': '{label} {place}',

  'validation.required': '{label} ist erforderlich.',
  'validation.invalid': '{label} ist ungültig.',
  'validation.oneOf': '{label} muss {choices} sein.',
  'validation.or': '{first} oder {second}',
  'validation.multipleOf': '{label} muss ein Vielfaches von {divisor} sein.',
  'validation.invalidKey': '{label} ist kein zulässiger Name.',
  'validation.unknownKeys': '{label} darf {keys} nicht enthalten.',
  'validation.unclearNumber':
    '{label} kann {whole} oder die Dezimalzahl {typed} bedeuten. Schreiben Sie {whole} oder {decimal}.',
  'validation.skippedTime':
    '{label} ist eine Uhrzeit, die es in {timeZone} nicht gibt, da die Uhren dann vorgestellt werden.',
  'validation.type.text': '{label} muss ein Text sein.',
  'validation.type.number': '{label} muss eine Zahl sein.',
  'validation.type.integer': '{label} muss eine ganze Zahl sein.',
  'validation.type.boolean': '{label} muss wahr oder falsch sein.',
  'validation.type.date': '{label} muss ein Datum sein.',
  'validation.type.list': '{label} muss eine Liste sein.',
  'validation.type.object': '{label} muss ein Objekt sein.',
  'validation.type.file': '{label} muss eine Datei sein.',
  'validation.characters.atLeast': '{label} muss mindestens {limit, number} Zeichen lang sein.',
  'validation.characters.atMost': '{label} darf höchstens {limit, number} Zeichen lang sein.',
  'validation.characters.exactly': '{label} muss genau {limit, number} Zeichen lang sein.',
  'validation.items.atLeast':
    '{label} muss mindestens {limit, plural, one {# Eintrag} other {# Einträge}} enthalten.',
  'validation.items.atMost':
    '{label} darf höchstens {limit, plural, one {# Eintrag} other {# Einträge}} enthalten.',
  'validation.items.exactly':
    '{label} muss genau {limit, plural, one {# Eintrag} other {# Einträge}} enthalten.',
  'validation.bytes.atLeast': '{label} muss mindestens {limit, number} Byte groß sein.',
  'validation.bytes.atMost': '{label} darf höchstens {limit, number} Byte groß sein.',
  'validation.bytes.exactly': '{label} muss genau {limit, number} Byte groß sein.',
  'validation.number.atLeast': '{label} muss mindestens {limit} sein.',
  'validation.number.atMost': '{label} darf höchstens {limit} sein.',
  'validation.number.moreThan': '{label} muss größer als {limit} sein.',
  'validation.number.lessThan': '{label} muss kleiner als {limit} sein.',
  'validation.number.exactly': '{label} muss genau {limit} sein.',
  'validation.date.atLeast': '{label} darf nicht vor dem {limit} liegen.',
  'validation.date.atMost': '{label} darf nicht nach dem {limit} liegen.',
  'validation.date.moreThan': '{label} muss nach dem {limit} liegen.',
  'validation.date.lessThan': '{label} muss vor dem {limit} liegen.',
  'validation.startsWith': '{label} muss mit „{text}“ beginnen.',
  'validation.endsWith': '{label} muss mit „{text}“ enden.',
  'validation.includes': '{label} muss „{text}“ enthalten.',
  'validation.pattern': '{label} hat nicht das richtige Format.',
  'validation.format.email': '{label} muss eine E-Mail-Adresse sein, z. B. name@example.com.',
  'validation.format.url': '{label} muss eine Webadresse sein, z. B. https://example.com.',
  'validation.format.date': '{label} muss ein Datum sein, z. B. 2030-01-31.',
  'validation.format.time': '{label} muss eine Uhrzeit sein, z. B. 09:30.',
  'validation.format.datetime': '{label} muss ein Datum mit Uhrzeit sein, z. B. 2030-01-31T09:30:00Z.',
  'validation.format.duration': '{label} muss eine Dauer sein, z. B. PT1H30M.',
  'validation.format.e164': '{label} muss eine Telefonnummer mit Ländervorwahl sein, z. B. +12025550123.',
  'validation.format.ipv4': '{label} muss eine IPv4-Adresse sein, z. B. 192.0.2.1.',
  'validation.format.ipv6': '{label} muss eine IPv6-Adresse sein, z. B. 2001:db8::1.',
  'validation.format.cidrv4': '{label} muss ein IPv4-Adressbereich sein, z. B. 192.0.2.0/24.',
  'validation.format.cidrv6': '{label} muss ein IPv6-Adressbereich sein, z. B. 2001:db8::/32.',
  'validation.format.currency_code': '{label} muss ein Währungscode sein, z. B. EUR.',
  'validation.format.lowercase': '{label} muss kleingeschrieben sein.',
  'validation.format.uppercase': '{label} muss in Großbuchstaben geschrieben sein.',
  'validation.format.mac': '{label} muss eine gültige MAC-Adresse sein.',
  'validation.format.base64': '{label} muss gültiger Base64-kodierter Text sein.',
  'validation.format.base64url': '{label} muss gültiger Base64url-kodierter Text sein.',
  'validation.format.json_string': '{label} muss gültiges JSON sein.',
  'validation.format.credit_card': '{label} muss eine gültige Kreditkartennummer sein.',
  'validation.format.other': '{label} muss dem Format {format} entsprechen.',

  'form.required': 'Pflichtfeld',
  'form.correct': 'Bitte korrigieren Sie Folgendes.',
  'form.inRow': 'Zeile {place}: {message}',
  'form.chooseFileAgain': 'Falls Sie eine Datei ausgewählt hatten, wählen Sie sie erneut aus.',
  'form.secretNotKept': 'Aus Sicherheitsgründen wurde Ihre Eingabe hier nicht beibehalten.',
  'form.nothingKept':
    'Ihre Eingaben waren zu umfangreich, um sie beizubehalten. Bitte geben Sie sie erneut ein.',
  'form.cutShort': 'Hier fehlt das Ende, da die Eingabe zu lang war, um sie ganz beizubehalten: {labels}.',
  'form.more': 'weitere',

  'stale.repeat':
    'Dieser Eintrag wurde geändert, seit Sie ihn geöffnet haben. Rufen Sie ihn erneut ab und wiederholen Sie dann Ihre Änderung.',
  'stale.notDeleted': 'Dieser Eintrag wurde geändert, seit Sie ihn geöffnet haben, und daher nicht gelöscht.',
  'stale.notSaved':
    'Dieser Eintrag wurde geändert, seit Sie ihn geöffnet haben, daher wurde nichts gespeichert. Vergleichen Sie die Werte und speichern Sie erneut.',
  'stale.updated': 'Dieses Feld wurde inzwischen geändert und zeigt jetzt den neuen Wert.',
  'stale.differs': '{label} weicht vom jetzt gespeicherten Wert ab.',
  'stale.nowSaved': 'Jetzt gespeichert: {value}',
  'stale.ticked': 'angekreuzt',
  'stale.notTicked': 'nicht angekreuzt',
  'stale.nothing': '(leer)',

  'page.continue': 'Weiter',
  'list.choices': '{first}, {second}',
  'size.bytes': '{count, number} Byte',
  'size.KiB': '{count, number} KiB',
  'size.MiB': '{count, number} MiB',
  'size.GiB': '{count, number} GiB',

  'auth.loginRequired': 'Bitte melden Sie sich zuerst an.',
  'auth.forbidden': 'Dazu sind Sie nicht berechtigt.',
  'auth.tokenRequired': "Senden Sie ein Token im Header Authorization: Bearer '<token>'.",
  'auth.invalidToken': 'Das Token ist ungültig.',
  'auth.limitedToken': 'Das Token erlaubt dies nicht.',
  'auth.passwordRequired': 'Geben Sie Ihr aktuelles Passwort ein.',
  'auth.wrongPassword': 'Das ist nicht Ihr aktuelles Passwort.',
  'auth.loginAgain': 'Melden Sie sich erneut an und nehmen Sie dann diese Änderung vor.',
  'auth.unverified': 'Bestätigen Sie zuerst Ihre E-Mail-Adresse.',
  'auth.lastWayIn': 'Nur damit können Sie sich anmelden. Legen Sie zuerst ein Passwort fest.',
  'auth.codeRequired':
    'Geben Sie den Code aus Ihrer Authenticator-App oder einen Wiederherstellungscode ein.',
  'auth.wrongCode': 'Dieser Code ist falsch oder wurde schon verwendet.',
  'auth.expired':
    'Das hat zu lange gedauert oder wurde in einem anderen Browser begonnen. Beginnen Sie von vorn.',
  'auth.passkeyRefused': 'Dieser Passkey funktioniert hier nicht. Vielleicht wurde er entfernt.',
  'auth.tooManyCodes': '{wait} Ein Wiederherstellungscode funktioniert weiterhin.',
  'auth.wrongHost': 'Unter dieser Adresse funktioniert das nicht. Öffnen Sie stattdessen {address}.',
  'auth.providerDeclined': '{name} hat Sie nicht angemeldet.',
  'auth.providerFailed': 'Die Anmeldung mit {name} funktioniert zurzeit nicht.',
  'auth.formKept':
    'Sie sind nicht angemeldet, daher wurde das Formular nicht gesendet. Melden Sie sich an, um damit fortzufahren.',
  'auth.formNotKept':
    'Sie sind nicht angemeldet, daher wurde das Formular nicht gesendet. Ihre Eingaben konnten nicht aufbewahrt werden: Melden Sie sich an und füllen Sie es erneut aus.',
  'auth.formNotSentYet': 'Dieses Formular wurde noch nicht gesendet. Prüfen Sie es und senden Sie es erneut.',

  'csrf.forPeople':
    'Ihre Eingaben wurden nicht gesendet, da wir nicht feststellen konnten, ob sie von dieser Website stammen. Gehen Sie zurück, laden Sie die Seite neu und versuchen Sie es mit zugelassenen Cookies erneut.',
  'csrf.forPrograms':
    'Das CSRF-Token fehlt oder ist abgelaufen: Laden Sie die Seite neu oder fordern Sie eines per GET mit „{header}: fetch“ an. Senden Sie es zusammen mit dem Cookie im Feld {field} oder im Header {header}.',

  'rateLimit.waitSeconds':
    'Zu viele Versuche. Versuchen Sie es in {seconds, plural, one {# Sekunde} other {# Sekunden}} erneut.',
  'rateLimit.waitMinutes':
    'Zu viele Versuche. Versuchen Sie es in {minutes, plural, one {# Minute} other {# Minuten}} erneut.',

  'once.stillRunning':
    'Dies wurde bereits gesendet und wird noch verarbeitet. Versuchen Sie es gleich noch einmal.',
  'once.invalidKey': '{header} muss 1 bis {limit, number} Zeichen lang sein. Senden Sie eine neue UUID.',

  'upload.tooLarge': 'Die Datei ist größer als {size}.',
  'upload.wrongType': 'Die Datei hat keinen zulässigen Typ. Erlaubt: {types}.',
  'upload.tooMany': 'Wählen Sie höchstens {limit, plural, one {# Datei} other {# Dateien}} aus.',
  'upload.damagedImage': 'Das Bild ist beschädigt.',
  'upload.tooManyPixels': 'Das Bild hat mehr als {limit, number} Pixel.',
  'upload.formTooLarge':
    'Das Formular ist zu groß zum Senden. Gehen Sie zurück und wählen Sie kleinere Dateien oder kürzen Sie den Text.',

  'database.inUse': 'Dieser Eintrag kann nicht gelöscht werden, da er noch verwendet wird.',
  'database.inUseBy': 'Dieser Eintrag kann nicht gelöscht werden, da er hier noch verwendet wird: {tables}.',
  'database.invalidCursor': '{field} gilt für diese Liste nicht. Beginnen Sie wieder mit der ersten Seite.',
  'database.invalidPage': '{field} muss eine ganze Zahl ab 1 sein.',
  'database.nulCharacter': 'Text darf kein NUL-Zeichen enthalten.',
  'database.unfitValue': 'Ein Wert passt nicht in seine Spalte: {detail}.',

  'limits.body': 'Der Inhalt der Anfrage ist größer als {size} (limits.body).',
  'limits.fileSize': 'Eine hochgeladene Datei ist größer als {size} (limits.fileSize).',
  'limits.files':
    'Die Anfrage enthält mehr als {limit, plural, one {# Datei} other {# Dateien}} (limits.files).',
  'limits.fields':
    'Die Anfrage enthält mehr als {limit, plural, one {# Feld} other {# Felder}} oder einen höheren Array-Index (limits.fields).',
  'limits.depth':
    'Die Anfrage ist mehr als {limit, plural, one {# Ebene} other {# Ebenen}} tief verschachtelt (limits.depth).',
  'limits.listsAndObjects':
    'Die Felder ergeben mehr als {limit, plural, one {# Liste oder Objekt} other {# Listen und Objekte}} (limits.fields).',
  'limits.wholeForm':
    'Das Formular ist größer, als seine Grenzwerte zusammen erlauben (limits.fileSize, limits.files, limits.body).',
  'limits.bodyTimeout':
    'Die Übertragung der Anfrage stand {milliseconds, number} ms lang still (limits.bodyTimeout).',

  'request.methodNotAllowed':
    '{method} ist hier nicht erlaubt. Verwenden Sie eine dieser Methoden: {methods}.',
  'request.invalidMethodOverride': 'Die angegebene Ersatzmethode ist keine HTTP-Methode.',
  'request.invalidTarget': 'Das Ziel der Anfrage ist weder ein Pfad noch eine http-URL.',
  'request.malformedAddress': 'Der Host-Header oder das Ziel der Anfrage ist fehlerhaft.',
  'request.malformedPath': 'Der Pfad enthält eine fehlerhafte Prozentkodierung.',
  'request.pathValueTooLong': 'Ein Wert im Pfad ist länger als {limit, number} Zeichen.',
  'request.hostNotAllowed':
    'Der Host „{host}“ ist nicht erlaubt. Setzen Sie APP_URL oder tragen Sie ihn in ALLOWED_HOSTS (allowedHosts) ein.',
  'request.originNotAllowed':
    'Der Ursprung „{origin}“ ist nicht erlaubt. Tragen Sie ihn in CORS_ORIGINS (corsOrigins) oder seinen Host in ALLOWED_HOSTS (allowedHosts) ein.',
  'request.unsupportedVersion':
    '{header} „{version}“ wird nicht unterstützt. Verwenden Sie eine dieser Versionen: {versions}.',
  'request.invalidIfMatch': 'If-Match muss ein ETag samt Anführungszeichen enthalten, z. B. "3".',
  'request.conflictingFields':
    'Das Feld „{name}“ steht im Widerspruch zu einem früheren: Ein Name enthält einen Wert oder Schlüssel, nicht beides.',
  'request.alreadyEnded': 'Die Anfrage ist bereits beendet.',

  'body.endedEarly': 'Der Inhalt der Anfrage endete vorzeitig.',
  'body.unreadable': 'Der Inhalt der Anfrage konnte nicht gelesen werden.',
  'body.noType': 'Der Inhalt der Anfrage hat keinen Content-Type. Senden Sie JSON, ein Formular oder XML.',
  'body.unsupportedType':
    'Inhalt vom Typ „{type}“ kann nicht gelesen werden. Senden Sie JSON, ein Formular oder XML.',
  'body.unsupportedCharset': 'Der Zeichensatz „{charset}“ wird nicht unterstützt. Senden Sie UTF-8.',
  'body.unsupportedEncoding':
    'Content-Encoding „{encoding}“ wird nicht unterstützt. Verwenden Sie gzip, deflate oder br.',
  'body.invalidEncoding': 'Die Anfrage enthält keine gültigen {encoding}-Daten: {detail}.',
  'body.invalidUtf8':
    'Der Inhalt der Anfrage ist kein gültiges UTF-8. Geben Sie seinen Zeichensatz im Content-Type-Header an.',
  'body.invalidJson': 'Der Inhalt der Anfrage ist kein gültiges JSON: {detail}.',
  'body.invalidXml': 'Der Inhalt der Anfrage ist kein gültiges XML: {detail}',
  'body.invalidForType': 'Der Inhalt der Anfrage ist kein gültiges {type}.',
  'body.jsonAsForm':
    'Der Inhalt der Anfrage ist JSON, aber als Formular gekennzeichnet. Senden Sie Content-Type: application/json.',

  'multipart.noBoundary':
    'Der Multipart-Inhalt ist fehlerhaft: Sein Content-Type nennt keine brauchbare Boundary.',
  'multipart.notClosed': 'Der Multipart-Inhalt ist fehlerhaft: Er endet vor seiner abschließenden Boundary.',
  'multipart.partWithoutHeaders': 'Der Multipart-Inhalt ist fehlerhaft: Ein Teil hat keine Header.',
  'multipart.partWithoutName':
    'Der Multipart-Inhalt ist fehlerhaft: Ein Teil hat keinen Namen in einem Content-Disposition-Header.',
  'multipart.unsupportedEncoding':
    'Content-Transfer-Encoding „{encoding}“ wird nicht unterstützt. Senden Sie jeden Teil unkodiert.',

  'resource.amount': '{label} muss ein Betrag mit höchstens {digits} Nachkommastellen sein, etwa {example}.',
  'resource.taken': '{label} ist bereits vergeben.',
  'resource.missing': '{label}: Das Gewählte gibt es nicht.',

  'import.answer': 'Wählen Sie, wie die Spalte „{header}“ zu lesen ist.',
  'import.isWhole': 'Eine ganze Zahl mit Tausenderzeichen',
  'import.hasDecimals': 'Eine Zahl mit drei Nachkommastellen',
  'import.noDate': '{label}: „{text}“ ist nicht als Datum lesbar.',
  'import.noNumber': '{label}: „{text}“ ist nicht als Zahl lesbar.',
  'import.noSuchRow': '{label}: „{text}“ gibt es nicht.',
  'import.severalRows': '{label}: „{text}“ gibt es mehrmals. Ergänzen Sie die Nummer, wie in „{example}“.',
  'import.tooManyCells': 'Diese Zeile hat mehr Zellen als die Kopfzeile.',
  'import.tooManyRows': 'Die Datei hat mehr als {limit, number} Zeilen. Teilen Sie sie auf.',
  'import.line': 'Abgelehnte Zeile',
  'import.reason': 'Grund der Ablehnung',

  'sheet.empty': 'Die Datei ist leer.',
  'sheet.oldOrLocked':
    'Dies ist eine alte .xls-Arbeitsmappe, oder sie hat ein Passwort. Speichern Sie sie ohne Passwort als CSV oder XLSX.',
  'sheet.otherFormat': 'Diese Art von Datei kann nicht gelesen werden. Speichern Sie sie als CSV oder XLSX.',
  'sheet.damaged':
    'Die Arbeitsmappe ist beschädigt. Öffnen Sie sie und speichern Sie sie erneut als CSV oder XLSX.',
  'sheet.noSuchSheet': 'Die Arbeitsmappe hat kein Blatt namens „{name}“.',
  'sheet.openQuote': 'Ein Anführungszeichen in Zeile {line} wird nicht geschlossen.',
  'sheet.tooLarge':
    'Die Arbeitsmappe ist entpackt größer als {size}. Speichern Sie das Blatt als CSV oder teilen Sie es auf.',
  'sheet.tooManyCells':
    'Die Arbeitsmappe umfasst mehr als {limit, number} Zellen. Löschen Sie verstreute Zellen weit außerhalb der Tabelle oder speichern Sie das Blatt als CSV.',
  'sheet.tooManyColumns': 'Das Blatt hat mehr als {limit, number} Spalten. Löschen Sie die nicht benötigten.',

  'status.400': 'Ungültige Anfrage',
  'status.401': 'Nicht authentifiziert',
  'status.402': 'Zahlung erforderlich',
  'status.403': 'Zugriff verweigert',
  'status.404': 'Nicht gefunden',
  'status.405': 'Methode nicht erlaubt',
  'status.406': 'Nicht annehmbar',
  'status.407': 'Proxy-Authentifizierung erforderlich',
  'status.408': 'Zeitüberschreitung der Anfrage',
  'status.409': 'Konflikt',
  'status.410': 'Nicht mehr verfügbar',
  'status.411': 'Längenangabe erforderlich',
  'status.412': 'Vorbedingung nicht erfüllt',
  'status.413': 'Inhalt zu groß',
  'status.414': 'Adresse zu lang',
  'status.415': 'Medientyp nicht unterstützt',
  'status.416': 'Bereich nicht verfügbar',
  'status.417': 'Erwartung nicht erfüllt',
  'status.418': 'Ich bin eine Teekanne',
  'status.421': 'Fehlgeleitete Anfrage',
  'status.422': 'Inhalt nicht verarbeitbar',
  'status.423': 'Gesperrt',
  'status.424': 'Abhängigkeit fehlgeschlagen',
  'status.425': 'Zu früh',
  'status.426': 'Protokollwechsel erforderlich',
  'status.428': 'Vorbedingung erforderlich',
  'status.429': 'Zu viele Anfragen',
  'status.431': 'Header der Anfrage zu groß',
  'status.451': 'Aus rechtlichen Gründen nicht verfügbar',
  'status.500': 'Interner Serverfehler',
  'status.501': 'Nicht implementiert',
  'status.502': 'Fehlerhaftes Gateway',
  'status.503': 'Dienst nicht verfügbar',
  'status.504': 'Zeitüberschreitung des Gateways',
  'status.505': 'HTTP-Version nicht unterstützt',
  'status.506': 'Variante verhandelt ebenfalls',
  'status.507': 'Speicherplatz reicht nicht aus',
  'status.508': 'Endlosschleife erkannt',
  'status.509': 'Bandbreitenlimit überschritten',
  'status.510': 'Erweiterung erforderlich',
  'status.511': 'Netzwerkanmeldung erforderlich',
  'status.other': 'Fehler',
};
