import type { OwnMessages } from '../../wording/english/index.js';

/** French, model-translated. */
export const FRENCH: OwnMessages = {
  'label.input': 'Saisie',
  'label.item': 'Élément {place}',
  'label.itemOf': '{label}, élément {place}',
  'label.numbered': '{label} {place}',

  'validation.required': 'Le champ « {label} » est obligatoire.',
  'validation.invalid': 'Le champ « {label} » n’est pas valide.',
  'validation.oneOf': 'Le champ « {label} » doit avoir pour valeur {choices}.',
  'validation.or': '{first} ou {second}',
  'validation.multipleOf': 'Le champ « {label} » doit être un multiple de {divisor}.',
  'validation.invalidKey': 'Le nom « {label} » n’est pas autorisé.',
  'validation.unknownKeys': 'Le champ « {label} » ne peut pas contenir {keys}.',
  'validation.unclearNumber':
    'Le champ « {label} » peut se lire comme {whole} ou comme le nombre décimal {typed}. Écrivez {whole} ou {decimal}.',
  'validation.skippedTime':
    'Le champ « {label} » indique une heure qui n’existe pas dans le fuseau {timeZone}, en raison du changement d’heure.',
  'validation.type.text': 'Le champ « {label} » doit être du texte.',
  'validation.type.number': 'Le champ « {label} » doit être un nombre.',
  'validation.type.integer': 'Le champ « {label} » doit être un nombre entier.',
  'validation.type.boolean': 'Le champ « {label} » doit être vrai ou faux.',
  'validation.type.date': 'Le champ « {label} » doit être une date.',
  'validation.type.list': 'Le champ « {label} » doit être une liste.',
  'validation.type.object': 'Le champ « {label} » doit être un objet.',
  'validation.type.file': 'Le champ « {label} » doit être un fichier.',
  'validation.characters.atLeast':
    'Le champ « {label} » doit contenir au moins {limit, plural, one {# caractère} other {# caractères}}.',
  'validation.characters.atMost':
    'Le champ « {label} » doit contenir au maximum {limit, plural, one {# caractère} other {# caractères}}.',
  'validation.characters.exactly':
    'Le champ « {label} » doit contenir exactement {limit, plural, one {# caractère} other {# caractères}}.',
  'validation.items.atLeast':
    'Le champ « {label} » doit contenir au moins {limit, plural, one {# élément} other {# éléments}}.',
  'validation.items.atMost':
    'Le champ « {label} » doit contenir au maximum {limit, plural, one {# élément} other {# éléments}}.',
  'validation.items.exactly':
    'Le champ « {label} » doit contenir exactement {limit, plural, one {# élément} other {# éléments}}.',
  'validation.bytes.atLeast':
    'Le champ « {label} » doit faire au moins {limit, plural, one {# octet} other {# octets}}.',
  'validation.bytes.atMost':
    'Le champ « {label} » doit faire au maximum {limit, plural, one {# octet} other {# octets}}.',
  'validation.bytes.exactly':
    'Le champ « {label} » doit faire exactement {limit, plural, one {# octet} other {# octets}}.',
  'validation.number.atLeast': 'Le champ « {label} » doit être supérieur ou égal à {limit}.',
  'validation.number.atMost': 'Le champ « {label} » doit être inférieur ou égal à {limit}.',
  'validation.number.moreThan': 'Le champ « {label} » doit être supérieur à {limit}.',
  'validation.number.lessThan': 'Le champ « {label} » doit être inférieur à {limit}.',
  'validation.number.exactly': 'Le champ « {label} » doit être égal à {limit}.',
  'validation.date.atLeast': 'Le champ « {label} » ne doit pas être antérieur au {limit}.',
  'validation.date.atMost': 'Le champ « {label} » ne doit pas être postérieur au {limit}.',
  'validation.date.moreThan': 'Le champ « {label} » doit être postérieur au {limit}.',
  'validation.date.lessThan': 'Le champ « {label} » doit être antérieur au {limit}.',
  'validation.startsWith': 'Le champ « {label} » doit commencer par « {text} ».',
  'validation.endsWith': 'Le champ « {label} » doit se terminer par « {text} ».',
  'validation.includes': 'Le champ « {label} » doit contenir « {text} ».',
  'validation.pattern': 'Le champ « {label} » n’est pas au bon format.',
  'validation.format.email':
    'Le champ « {label} » doit être une adresse e-mail, par exemple nom@example.com.',
  'validation.format.url': 'Le champ « {label} » doit être une adresse web, par exemple https://example.com.',
  'validation.format.date': 'Le champ « {label} » doit être une date, par exemple 2030-01-31.',
  'validation.format.time': 'Le champ « {label} » doit être une heure, par exemple 09:30.',
  'validation.format.datetime':
    'Le champ « {label} » doit être une date et une heure, par exemple 2030-01-31T09:30:00Z.',
  'validation.format.duration': 'Le champ « {label} » doit être une durée, par exemple PT1H30M.',
  'validation.format.e164':
    'Le champ « {label} » doit être un numéro de téléphone avec l’indicatif du pays, par exemple +12025550123.',
  'validation.format.ipv4': 'Le champ « {label} » doit être une adresse IPv4, par exemple 192.0.2.1.',
  'validation.format.ipv6': 'Le champ « {label} » doit être une adresse IPv6, par exemple 2001:db8::1.',
  'validation.format.cidrv4': 'Le champ « {label} » doit être une plage IPv4, par exemple 192.0.2.0/24.',
  'validation.format.cidrv6': 'Le champ « {label} » doit être une plage IPv6, par exemple 2001:db8::/32.',
  'validation.format.currency_code': 'Le champ « {label} » doit être un code de devise, par exemple EUR.',
  'validation.format.lowercase': 'Le champ « {label} » doit être en minuscules.',
  'validation.format.uppercase': 'Le champ « {label} » doit être en majuscules.',
  'validation.format.mac': 'Le champ « {label} » doit être une adresse MAC valide.',
  'validation.format.base64': 'Le champ « {label} » doit être une chaîne base64 valide.',
  'validation.format.base64url': 'Le champ « {label} » doit être une chaîne base64url valide.',
  'validation.format.json_string': 'Le champ « {label} » doit être une chaîne JSON valide.',
  'validation.format.credit_card': 'Le champ « {label} » doit être un numéro de carte bancaire valide.',
  'validation.format.other': 'Le champ « {label} » doit être au format {format}.',

  'form.required': 'obligatoire',
  'form.correct': 'Veuillez corriger les points suivants.',
  'form.inRow': 'Ligne {place} : {message}',
  'form.chooseFileAgain': 'Si vous aviez choisi un fichier, choisissez-le à nouveau.',
  'form.secretNotKept': 'Par sécurité, ce que vous aviez saisi ici n’a pas été conservé.',
  'form.nothingKept': 'Votre saisie était trop longue pour être conservée. Veuillez la recommencer.',
  'form.cutShort':
    'La saisie était trop longue pour être conservée en entier, il en manque donc la fin : {labels}.',
  'form.more': 'entre autres',

  'stale.repeat':
    'Cet élément a été modifié depuis que vous l’avez ouvert. Consultez-le à nouveau, puis refaites votre modification.',
  'stale.notDeleted':
    'Cet élément a été modifié depuis que vous l’avez ouvert, il n’a donc pas été supprimé.',
  'stale.notSaved':
    'Cet élément a été modifié depuis que vous l’avez ouvert, rien n’a donc été enregistré. Comparez les valeurs, puis enregistrez à nouveau.',
  'stale.updated': 'Ce champ a été modifié entre-temps et affiche désormais la nouvelle valeur.',
  'stale.differs': 'Le champ « {label} » diffère de la valeur actuellement enregistrée.',
  'stale.nowSaved': 'Valeur enregistrée : {value}',
  'stale.ticked': 'case cochée',
  'stale.notTicked': 'case non cochée',
  'stale.nothing': '(vide)',

  'page.continue': 'Continuer',
  'list.choices': '{first}, {second}',
  'size.bytes': '{count, plural, one {# octet} other {# octets}}',
  'size.KiB': '{count, number} Kio',
  'size.MiB': '{count, number} Mio',
  'size.GiB': '{count, number} Gio',

  'auth.loginRequired': 'Veuillez d’abord vous connecter.',
  'auth.forbidden': 'Vous n’avez pas l’autorisation d’effectuer cette action.',
  'auth.tokenRequired': "Envoyez un jeton dans l’en-tête Authorization: Bearer '<token>'.",
  'auth.invalidToken': 'Le jeton n’est pas valide.',
  'auth.limitedToken': 'Le jeton ne permet pas cette action.',
  'auth.passwordRequired': 'Saisissez votre mot de passe actuel.',
  'auth.wrongPassword': 'Ce n’est pas votre mot de passe actuel.',
  'auth.loginAgain': 'Reconnectez-vous, puis faites cette modification.',
  'auth.unverified': 'Confirmez d’abord votre adresse e-mail.',
  'auth.lastWayIn': 'C’est votre seul moyen de connexion. Définissez d’abord un mot de passe.',
  'auth.codeRequired':
    'Saisissez le code de votre application d’authentification ou un code de récupération.',
  'auth.wrongCode': 'Ce code est incorrect ou a déjà servi.',
  'auth.expired': 'Cela a pris trop de temps ou a été commencé dans un autre navigateur. Recommencez.',
  'auth.passkeyRefused': 'Cette clé d’accès ne fonctionne pas ici. Elle a peut-être été supprimée.',
  'auth.tooManyCodes': '{wait} Un code de récupération fonctionne toujours.',
  'auth.wrongHost': 'Cela ne fonctionne pas à cette adresse. Ouvrez plutôt {address}.',
  'auth.providerDeclined': '{name} n’a pas validé votre connexion.',
  'auth.providerFailed': 'La connexion avec {name} ne fonctionne pas pour le moment.',
  'auth.formKept':
    'Le formulaire n’a pas été envoyé, car aucune session n’est ouverte. Connectez-vous pour le reprendre.',
  'auth.formNotKept':
    'Le formulaire n’a pas été envoyé, car aucune session n’est ouverte. Il n’a pas pu être conservé : connectez-vous, puis remplissez-le à nouveau.',
  'auth.formNotSentYet': 'Ce formulaire n’a pas encore été envoyé. Vérifiez-le, puis renvoyez-le.',

  'csrf.forPeople':
    'L’envoi n’a pas eu lieu, car nous n’avons pas pu vérifier qu’il provenait de ce site. Revenez en arrière, rechargez la page et réessayez en autorisant les cookies.',
  'csrf.forPrograms':
    'Le jeton CSRF est absent ou a expiré : rechargez la page, ou envoyez « {header}: fetch » dans une requête GET pour en obtenir un. Transmettez-le avec le cookie, dans le champ {field} ou l’en-tête {header}.',

  'rateLimit.waitSeconds':
    'Trop de tentatives. Réessayez dans {seconds, plural, one {# seconde} other {# secondes}}.',
  'rateLimit.waitMinutes':
    'Trop de tentatives. Réessayez dans {minutes, plural, one {# minute} other {# minutes}}.',

  'once.stillRunning':
    'Cette demande a déjà été envoyée et son traitement est en cours. Réessayez dans un instant.',
  'once.invalidKey':
    '{header} doit contenir de 1 à {limit, plural, one {# caractère} other {# caractères}}. Envoyez un nouvel UUID.',

  'upload.tooLarge': 'Le fichier dépasse {size}.',
  'upload.wrongType': 'Ce type de fichier n’est pas accepté. Types acceptés : {types}.',
  'upload.tooMany': 'Choisissez au maximum {limit, plural, one {# fichier} other {# fichiers}}.',
  'upload.damagedImage': 'L’image est endommagée.',
  'upload.tooManyPixels': 'L’image compte plus de {limit, number} pixels.',
  'upload.formTooLarge':
    'Le formulaire est trop volumineux pour être envoyé. Revenez en arrière, puis choisissez des fichiers plus petits ou raccourcissez le texte.',

  'database.inUse': 'Impossible de supprimer cet élément, car il est encore utilisé.',
  'database.inUseBy': 'Impossible de supprimer cet élément, car il est encore utilisé dans : {tables}.',
  'database.invalidCursor': '{field} n’est pas valable pour cette liste. Reprenez à la première page.',
  'database.invalidPage': 'Le paramètre {field} doit être un nombre entier supérieur ou égal à 1.',
  'database.nulCharacter': 'Un texte ne peut pas contenir de caractère NUL.',
  'database.unfitValue': 'Une valeur ne convient pas à sa colonne : {detail}.',

  'limits.body': 'Le corps de la requête dépasse {size} (limits.body).',
  'limits.fileSize': 'Un fichier envoyé dépasse {size} (limits.fileSize).',
  'limits.files':
    'La requête contient plus de {limit, plural, one {# fichier} other {# fichiers}} (limits.files).',
  'limits.fields':
    'La requête contient plus de {limit, plural, one {# champ} other {# champs}}, ou un indice de tableau au-delà de cette limite (limits.fields).',
  'limits.depth':
    'La requête compte plus de {limit, plural, one {# niveau} other {# niveaux}} d’imbrication (limits.depth).',
  'limits.listsAndObjects':
    'Les champs forment plus de {limit, plural, one {# liste ou objet} other {# listes et objets}} (limits.fields).',
  'limits.wholeForm':
    'Le formulaire dépasse la taille totale permise par ses limites (limits.fileSize, limits.files, limits.body).',
  'limits.bodyTimeout':
    'L’envoi du corps de la requête est resté bloqué pendant {milliseconds, number} ms (limits.bodyTimeout).',

  'request.methodNotAllowed':
    'La méthode {method} n’est pas autorisée ici. Utilisez l’une de celles-ci : {methods}.',
  'request.invalidMethodOverride': 'La méthode de substitution indiquée n’est pas une méthode HTTP.',
  'request.invalidTarget': 'La cible de la requête n’est ni un chemin ni une URL http.',
  'request.malformedAddress': 'L’en-tête Host ou la cible de la requête est incorrect.',
  'request.malformedPath': 'Le chemin contient un encodage-pourcent incorrect.',
  'request.pathValueTooLong':
    'Une valeur du chemin dépasse {limit, plural, one {# caractère} other {# caractères}}.',
  'request.hostNotAllowed':
    'L’hôte « {host} » n’est pas autorisé. Définissez APP_URL, ou ajoutez cet hôte à ALLOWED_HOSTS (allowedHosts).',
  'request.originNotAllowed':
    'L’origine « {origin} » n’est pas autorisée. Ajoutez-la à CORS_ORIGINS (corsOrigins), ou ajoutez son hôte à ALLOWED_HOSTS (allowedHosts).',
  'request.unsupportedVersion':
    'La valeur « {version} » de {header} n’est pas prise en charge. Utilisez l’une de celles-ci : {versions}.',
  'request.invalidIfMatch': 'If-Match doit contenir un ETag avec ses guillemets, par exemple "3".',
  'request.conflictingFields':
    'Le champ « {name} » est en conflit avec un champ précédent : un nom contient une valeur ou des clés, pas les deux.',
  'request.alreadyEnded': 'La requête est déjà terminée.',

  'body.endedEarly': 'Le corps de la requête s’est terminé prématurément.',
  'body.unreadable': 'Le corps de la requête n’a pas pu être lu.',
  'body.noType': 'Le corps de la requête n’a pas de Content-Type. Envoyez du JSON, un formulaire ou du XML.',
  'body.unsupportedType':
    'Un corps de type « {type} » ne peut pas être lu. Envoyez du JSON, un formulaire ou du XML.',
  'body.unsupportedCharset':
    'Le jeu de caractères « {charset} » n’est pas pris en charge. Envoyez de l’UTF-8.',
  'body.unsupportedEncoding':
    'Le Content-Encoding « {encoding} » n’est pas pris en charge. Utilisez gzip, deflate ou br.',
  'body.invalidEncoding': 'Le corps de la requête ne contient pas de données {encoding} valides : {detail}.',
  'body.invalidUtf8':
    'Le corps de la requête n’est pas de l’UTF-8 valide. Indiquez son jeu de caractères dans l’en-tête Content-Type.',
  'body.invalidJson': 'Le corps de la requête n’est pas du JSON valide : {detail}.',
  'body.invalidXml': 'Le corps de la requête n’est pas du XML valide : {detail}',
  'body.invalidForType': 'Le corps de la requête n’est pas valide pour le type {type}.',
  'body.jsonAsForm':
    'Le corps de la requête est du JSON, mais il est déclaré comme un formulaire. Envoyez Content-Type: application/json.',

  'multipart.noBoundary':
    'Le corps multipart est mal formé : son Content-Type n’indique aucun délimiteur (boundary) utilisable.',
  'multipart.notClosed': 'Le corps multipart est mal formé : il se termine avant son délimiteur de fin.',
  'multipart.partWithoutHeaders': 'Le corps multipart est mal formé : une partie n’a pas d’en-têtes.',
  'multipart.partWithoutName':
    'Le corps multipart est mal formé : une partie n’a pas de nom dans un en-tête Content-Disposition.',
  'multipart.unsupportedEncoding':
    'Le Content-Transfer-Encoding « {encoding} » n’est pas pris en charge. Envoyez chaque partie telle quelle.',

  'resource.amount': '{label} doit être un montant avec au plus {digits} décimales, par exemple {example}.',
  'resource.taken': '{label} : cette valeur est déjà prise.',
  'resource.missing': '{label} : l’élément choisi n’existe pas.',

  'import.answer': 'Choisissez comment lire la colonne « {header} ».',
  'import.isWhole': 'Un nombre entier, avec un séparateur de milliers',
  'import.hasDecimals': 'Un nombre à trois décimales',
  'import.noDate': '{label} : « {text} » ne peut pas être lu comme une date.',
  'import.noNumber': '{label} : « {text} » ne peut pas être lu comme un nombre.',
  'import.noSuchRow': '{label} : « {text} » n’existe pas.',
  'import.severalRows':
    '{label} : il y a plusieurs « {text} ». Ajoutez son numéro, comme dans « {example} ».',
  'import.tooManyCells': 'Cette ligne a plus de cellules que l’en-tête.',
  'import.tooManyRows': 'Le fichier a plus de {limit, number} lignes. Divisez-le.',
  'import.line': 'Ligne refusée',
  'import.reason': 'Motif du refus',

  'sheet.empty': 'Le fichier est vide.',
  'sheet.oldOrLocked':
    'Ce classeur est à l’ancien format .xls ou protégé par un mot de passe. Enregistrez-le en CSV ou XLSX, sans mot de passe.',
  'sheet.otherFormat': 'Ce type de fichier ne peut pas être lu. Enregistrez-le en CSV ou XLSX.',
  'sheet.damaged': 'Le classeur est endommagé. Ouvrez-le, puis réenregistrez-le en CSV ou XLSX.',
  'sheet.noSuchSheet': 'Le classeur n’a pas de feuille nommée « {name} ».',
  'sheet.openQuote': 'Un guillemet de la ligne {line} n’est jamais refermé.',
  'sheet.tooLarge':
    'Une fois décompressé, le classeur dépasse {size}. Enregistrez la feuille en CSV ou scindez-la.',
  'sheet.tooManyCells':
    'Le classeur s’étend sur plus de {limit, number} cellules. Supprimez les cellules isolées loin du tableau ou enregistrez la feuille en CSV.',
  'sheet.tooManyColumns':
    'La feuille a plus de {limit, number} colonnes. Supprimez celles qui sont inutiles.',

  'status.400': 'Requête incorrecte',
  'status.401': 'Authentification requise',
  'status.402': 'Paiement requis',
  'status.403': 'Accès refusé',
  'status.404': 'Introuvable',
  'status.405': 'Méthode non autorisée',
  'status.406': 'Non acceptable',
  'status.407': 'Authentification proxy requise',
  'status.408': 'Délai de la requête dépassé',
  'status.409': 'Conflit',
  'status.410': 'Ressource supprimée',
  'status.411': 'Longueur requise',
  'status.412': 'Échec de la précondition',
  'status.413': 'Contenu trop volumineux',
  'status.414': 'Adresse trop longue',
  'status.415': 'Type de média non pris en charge',
  'status.416': 'Plage non disponible',
  'status.417': 'Attente non satisfaite',
  'status.418': 'Je suis une théière',
  'status.421': 'Requête mal dirigée',
  'status.422': 'Contenu impossible à traiter',
  'status.423': 'Verrouillé',
  'status.424': 'Échec d’une dépendance',
  'status.425': 'Trop tôt',
  'status.426': 'Changement de protocole requis',
  'status.428': 'Précondition requise',
  'status.429': 'Trop de requêtes',
  'status.431': 'En-têtes de la requête trop volumineux',
  'status.451': 'Indisponible pour raisons légales',
  'status.500': 'Erreur interne du serveur',
  'status.501': 'Non implémenté',
  'status.502': 'Erreur de passerelle',
  'status.503': 'Service indisponible',
  'status.504': 'Délai de la passerelle dépassé',
  'status.505': 'Version HTTP non prise en charge',
  'status.506': 'La variante négocie aussi',
  'status.507': 'Espace de stockage insuffisant',
  'status.508': 'Boucle détectée',
  'status.509': 'Limite de bande passante dépassée',
  'status.510': 'Extension requise',
  'status.511': 'Authentification réseau requise',
  'status.other': 'Erreur',
};
