import type { OwnMessages } from '../../wording/english/index.js';

/** Spanish, model-translated. */
export const SPANISH: OwnMessages = {
  'label.input': 'Entrada',
  'label.item': 'Elemento {place}',
  'label.itemOf': '{label}, elemento {place}',
  'label.numbered': '{label} {place}',

  'validation.required': 'El campo «{label}» es obligatorio.',
  'validation.invalid': 'El campo «{label}» no es válido.',
  'validation.oneOf': 'El campo «{label}» debe ser {choices}.',
  'validation.or': '{first} o {second}',
  'validation.multipleOf': 'El campo «{label}» debe ser un múltiplo de {divisor}.',
  'validation.invalidKey': 'El nombre «{label}» no está permitido.',
  'validation.unknownKeys': 'El campo «{label}» no puede contener {keys}.',
  'validation.unclearNumber':
    'El campo «{label}» puede leerse como {whole} o como el decimal {typed}. Hay que escribir {whole} o {decimal}.',
  'validation.skippedTime':
    'El campo «{label}» indica una hora que no existe en {timeZone}, porque los relojes se adelantan.',
  'validation.type.text': 'El campo «{label}» debe ser texto.',
  'validation.type.number': 'El campo «{label}» debe ser un número.',
  'validation.type.integer': 'El campo «{label}» debe ser un número entero.',
  'validation.type.boolean': 'El campo «{label}» debe ser verdadero o falso.',
  'validation.type.date': 'El campo «{label}» debe ser una fecha.',
  'validation.type.list': 'El campo «{label}» debe ser una lista.',
  'validation.type.object': 'El campo «{label}» debe ser un objeto.',
  'validation.type.file': 'El campo «{label}» debe ser un archivo.',
  'validation.characters.atLeast':
    'El campo «{label}» debe tener al menos {limit, plural, one {# carácter} other {# caracteres}}.',
  'validation.characters.atMost':
    'El campo «{label}» debe tener como máximo {limit, plural, one {# carácter} other {# caracteres}}.',
  'validation.characters.exactly':
    'El campo «{label}» debe tener exactamente {limit, plural, one {# carácter} other {# caracteres}}.',
  'validation.items.atLeast':
    'El campo «{label}» debe tener al menos {limit, plural, one {# elemento} other {# elementos}}.',
  'validation.items.atMost':
    'El campo «{label}» debe tener como máximo {limit, plural, one {# elemento} other {# elementos}}.',
  'validation.items.exactly':
    'El campo «{label}» debe tener exactamente {limit, plural, one {# elemento} other {# elementos}}.',
  'validation.bytes.atLeast':
    'El campo «{label}» debe ocupar al menos {limit, plural, one {# byte} other {# bytes}}.',
  'validation.bytes.atMost':
    'El campo «{label}» debe ocupar como máximo {limit, plural, one {# byte} other {# bytes}}.',
  'validation.bytes.exactly':
    'El campo «{label}» debe ocupar exactamente {limit, plural, one {# byte} other {# bytes}}.',
  'validation.number.atLeast': 'El campo «{label}» debe ser como mínimo {limit}.',
  'validation.number.atMost': 'El campo «{label}» debe ser como máximo {limit}.',
  'validation.number.moreThan': 'El campo «{label}» debe ser mayor que {limit}.',
  'validation.number.lessThan': 'El campo «{label}» debe ser menor que {limit}.',
  'validation.number.exactly': 'El campo «{label}» debe ser exactamente {limit}.',
  'validation.date.atLeast': 'El campo «{label}» no puede ser anterior al {limit}.',
  'validation.date.atMost': 'El campo «{label}» no puede ser posterior al {limit}.',
  'validation.date.moreThan': 'El campo «{label}» debe ser posterior al {limit}.',
  'validation.date.lessThan': 'El campo «{label}» debe ser anterior al {limit}.',
  'validation.startsWith': 'El campo «{label}» debe empezar por «{text}».',
  'validation.endsWith': 'El campo «{label}» debe terminar en «{text}».',
  'validation.includes': 'El campo «{label}» debe contener «{text}».',
  'validation.pattern': 'El campo «{label}» no tiene el formato correcto.',
  'validation.format.email':
    'El campo «{label}» debe ser una dirección de correo electrónico, como nombre@example.com.',
  'validation.format.url': 'El campo «{label}» debe ser una dirección web, como https://example.com.',
  'validation.format.date': 'El campo «{label}» debe ser una fecha, como 2030-01-31.',
  'validation.format.time': 'El campo «{label}» debe ser una hora, como 09:30.',
  'validation.format.datetime': 'El campo «{label}» debe ser una fecha con hora, como 2030-01-31T09:30:00Z.',
  'validation.format.duration': 'El campo «{label}» debe ser una duración, como PT1H30M.',
  'validation.format.e164':
    'El campo «{label}» debe ser un número de teléfono con código de país, como +12025550123.',
  'validation.format.ipv4': 'El campo «{label}» debe ser una dirección IPv4, como 192.0.2.1.',
  'validation.format.ipv6': 'El campo «{label}» debe ser una dirección IPv6, como 2001:db8::1.',
  'validation.format.cidrv4': 'El campo «{label}» debe ser un rango IPv4, como 192.0.2.0/24.',
  'validation.format.cidrv6': 'El campo «{label}» debe ser un rango IPv6, como 2001:db8::/32.',
  'validation.format.currency_code': 'El campo «{label}» debe ser un código de moneda, como EUR.',
  'validation.format.lowercase': 'El campo «{label}» debe estar en minúsculas.',
  'validation.format.uppercase': 'El campo «{label}» debe estar en mayúsculas.',
  'validation.format.mac': 'El campo «{label}» debe ser una dirección MAC válida.',
  'validation.format.base64': 'El campo «{label}» debe ser una cadena base64 válida.',
  'validation.format.base64url': 'El campo «{label}» debe ser una cadena base64url válida.',
  'validation.format.json_string': 'El campo «{label}» debe ser una cadena JSON válida.',
  'validation.format.credit_card': 'El campo «{label}» debe ser un número de tarjeta de crédito válido.',
  'validation.format.other': 'El campo «{label}» debe tener el formato {format}.',

  'form.required': 'obligatorio',
  'form.correct': 'Es necesario corregir lo siguiente.',
  'form.inRow': 'Fila {place}: {message}',
  'form.chooseFileAgain': 'Si se había elegido un archivo, hay que elegirlo de nuevo.',
  'form.secretNotKept': 'Por seguridad, no se conservó lo que se escribió aquí.',
  'form.nothingKept': 'Lo escrito era demasiado extenso para conservarlo. Hay que escribirlo de nuevo.',
  'form.cutShort':
    'El texto era demasiado largo para conservarlo entero, por lo que falta el final en: {labels}.',
  'form.more': 'entre otros',

  'stale.repeat':
    'Este elemento ha cambiado desde que se abrió. Hay que consultarlo de nuevo y repetir el cambio.',
  'stale.notDeleted': 'Este elemento ha cambiado desde que se abrió, por lo que no se eliminó.',
  'stale.notSaved':
    'Este elemento ha cambiado desde que se abrió, por lo que no se guardó nada. Hay que comparar los valores y guardar de nuevo.',
  'stale.updated': 'Este campo cambió mientras tanto y ahora muestra el nuevo valor.',
  'stale.differs': 'El campo «{label}» difiere del valor guardado actualmente.',
  'stale.nowSaved': 'Valor guardado: {value}',
  'stale.ticked': 'marcado',
  'stale.notTicked': 'sin marcar',
  'stale.nothing': '(vacío)',

  'page.continue': 'Continuar',
  'list.choices': '{first}, {second}',
  'size.bytes': '{count, plural, one {# byte} other {# bytes}}',
  'size.KiB': '{count, number} KiB',
  'size.MiB': '{count, number} MiB',
  'size.GiB': '{count, number} GiB',

  'auth.loginRequired': 'Primero hay que iniciar sesión.',
  'auth.forbidden': 'Esta acción no está permitida.',
  'auth.tokenRequired': "Hay que enviar un token en el encabezado Authorization: Bearer '<token>'.",
  'auth.invalidToken': 'El token no es válido.',
  'auth.limitedToken': 'El token no permite esta acción.',
  'auth.passwordRequired': 'Hay que introducir la contraseña actual.',
  'auth.wrongPassword': 'Esa no es la contraseña actual.',
  'auth.loginAgain': 'Para hacer este cambio hay que volver a iniciar sesión.',
  'auth.unverified': 'Primero hay que confirmar la dirección de correo.',
  'auth.lastWayIn': 'Es la única forma de iniciar sesión. Primero hay que crear una contraseña.',
  'auth.codeRequired':
    'Hay que introducir el código de la aplicación de autenticación o un código de recuperación.',
  'auth.wrongCode': 'Ese código es incorrecto o ya se ha usado.',
  'auth.expired': 'Ha tardado demasiado o se inició en otro navegador. Hay que empezar de nuevo.',
  'auth.passkeyRefused': 'Esa llave de acceso no funciona aquí. Puede que se haya eliminado.',
  'auth.tooManyCodes': '{wait} Un código de recuperación sigue funcionando.',
  'auth.wrongHost': 'Esto no funciona en esta dirección. Hay que abrir {address}.',
  'auth.providerDeclined': '{name} no ha iniciado la sesión.',
  'auth.providerFailed': 'El inicio de sesión con {name} no funciona en este momento.',
  'auth.formKept':
    'El formulario no se envió porque no hay una sesión iniciada. Para continuar con él, hay que iniciar sesión.',
  'auth.formNotKept':
    'El formulario no se envió porque no hay una sesión iniciada. No se pudo conservar: hay que iniciar sesión y completarlo de nuevo.',
  'auth.formNotSentYet': 'Este formulario aún no se ha enviado. Hay que revisarlo y enviarlo de nuevo.',

  'csrf.forPeople':
    'El envío no se realizó porque no se pudo comprobar que procedía de este sitio. Hay que volver atrás, recargar la página e intentarlo de nuevo con las cookies habilitadas.',
  'csrf.forPrograms':
    'El token CSRF falta o ha caducado: para obtener uno, hay que recargar la página o enviar «{header}: fetch» en una solicitud GET. Debe enviarse junto con la cookie, en el campo {field} o en el encabezado {header}.',

  'rateLimit.waitSeconds':
    'Demasiados intentos. Se podrá intentar de nuevo en {seconds, plural, one {# segundo} other {# segundos}}.',
  'rateLimit.waitMinutes':
    'Demasiados intentos. Se podrá intentar de nuevo en {minutes, plural, one {# minuto} other {# minutos}}.',

  'once.stillRunning':
    'Esto ya se envió y todavía se está procesando. Se podrá intentar de nuevo en un momento.',
  'once.invalidKey':
    '{header} debe tener de 1 a {limit, plural, one {# carácter} other {# caracteres}}. Hay que enviar un UUID nuevo.',

  'upload.tooLarge': 'El archivo ocupa más de {size}.',
  'upload.wrongType': 'Este tipo de archivo no se admite. Tipos admitidos: {types}.',
  'upload.tooMany':
    '{limit, plural, one {Se puede elegir # archivo como máximo.} other {Se pueden elegir # archivos como máximo.}}',
  'upload.damagedImage': 'La imagen está dañada.',
  'upload.tooManyPixels': 'La imagen tiene más de {limit, number} píxeles.',
  'upload.formTooLarge':
    'El formulario es demasiado grande para enviarlo. Hay que volver atrás y elegir archivos más pequeños o acortar el texto.',

  'database.inUse': 'No se puede eliminar este elemento porque todavía está en uso.',
  'database.inUseBy': 'No se puede eliminar este elemento porque todavía se usa en: {tables}.',
  'database.invalidCursor': '{field} no es válido para esta lista. Hay que volver a la primera página.',
  'database.invalidPage': 'El parámetro {field} debe ser un número entero igual o mayor que 1.',
  'database.nulCharacter': 'El texto no puede contener un carácter NUL.',
  'database.unfitValue': 'Un valor no es compatible con su columna: {detail}.',

  'limits.body': 'El cuerpo de la solicitud ocupa más de {size} (limits.body).',
  'limits.fileSize': 'Un archivo subido ocupa más de {size} (limits.fileSize).',
  'limits.files':
    'La solicitud tiene más de {limit, plural, one {# archivo} other {# archivos}} (limits.files).',
  'limits.fields':
    'La solicitud tiene más de {limit, plural, one {# campo} other {# campos}}, o un índice de lista que supera ese límite (limits.fields).',
  'limits.depth':
    'La solicitud tiene más de {limit, plural, one {# nivel} other {# niveles}} de anidamiento (limits.depth).',
  'limits.listsAndObjects':
    'Los campos forman más de {limit, plural, one {# lista u objeto} other {# listas y objetos}} (limits.fields).',
  'limits.wholeForm':
    'El formulario supera el tamaño que sus límites permiten en conjunto (limits.fileSize, limits.files, limits.body).',
  'limits.bodyTimeout':
    'El envío del cuerpo de la solicitud se detuvo durante {milliseconds, number} ms (limits.bodyTimeout).',

  'request.methodNotAllowed': 'El método {method} no está permitido aquí. Métodos permitidos: {methods}.',
  'request.invalidMethodOverride': 'El método de sustitución indicado no es un método HTTP.',
  'request.invalidTarget': 'El destino de la solicitud no es una ruta ni una URL http.',
  'request.malformedAddress': 'El encabezado Host o el destino de la solicitud tiene un formato incorrecto.',
  'request.malformedPath': 'La ruta contiene una codificación porcentual incorrecta.',
  'request.pathValueTooLong':
    'Un valor de la ruta tiene más de {limit, plural, one {# carácter} other {# caracteres}}.',
  'request.hostNotAllowed':
    'El host «{host}» no está permitido. Hay que definir APP_URL o agregarlo a ALLOWED_HOSTS (allowedHosts).',
  'request.originNotAllowed':
    'El origen «{origin}» no está permitido. Hay que agregarlo a CORS_ORIGINS (corsOrigins), o agregar su host a ALLOWED_HOSTS (allowedHosts).',
  'request.unsupportedVersion': 'No se admite {header} «{version}». Versiones admitidas: {versions}.',
  'request.invalidIfMatch': 'If-Match debe contener un ETag con sus comillas, como "3".',
  'request.conflictingFields':
    'El campo «{name}» está en conflicto con uno anterior: un nombre contiene un valor o claves, no ambas cosas.',
  'request.alreadyEnded': 'La solicitud ya ha finalizado.',

  'body.endedEarly': 'El cuerpo de la solicitud terminó antes de tiempo.',
  'body.unreadable': 'No se pudo leer el cuerpo de la solicitud.',
  'body.noType': 'El cuerpo de la solicitud no tiene Content-Type. Hay que enviar JSON, un formulario o XML.',
  'body.unsupportedType':
    'No se puede leer un cuerpo de tipo «{type}». Hay que enviar JSON, un formulario o XML.',
  'body.unsupportedCharset': 'No se admite el juego de caracteres «{charset}». Hay que enviar UTF-8.',
  'body.unsupportedEncoding': 'No se admite Content-Encoding «{encoding}». Hay que usar gzip, deflate o br.',
  'body.invalidEncoding': 'El cuerpo de la solicitud no contiene datos {encoding} válidos: {detail}.',
  'body.invalidUtf8':
    'El cuerpo de la solicitud no es UTF-8 válido. Hay que indicar su juego de caracteres en el encabezado Content-Type.',
  'body.invalidJson': 'El cuerpo de la solicitud no es JSON válido: {detail}.',
  'body.invalidXml': 'El cuerpo de la solicitud no es XML válido: {detail}',
  'body.invalidForType': 'El cuerpo de la solicitud no es válido para el tipo {type}.',
  'body.jsonAsForm':
    'El cuerpo de la solicitud es JSON, pero está declarado como formulario. Hay que enviar Content-Type: application/json.',

  'multipart.noBoundary':
    'El cuerpo multipart está mal formado: su Content-Type no indica un delimitador (boundary) utilizable.',
  'multipart.notClosed': 'El cuerpo multipart está mal formado: termina antes de su delimitador de cierre.',
  'multipart.partWithoutHeaders': 'El cuerpo multipart está mal formado: una parte no tiene encabezados.',
  'multipart.partWithoutName':
    'El cuerpo multipart está mal formado: una parte no tiene nombre en un encabezado Content-Disposition.',
  'multipart.unsupportedEncoding':
    'No se admite Content-Transfer-Encoding «{encoding}». Hay que enviar cada parte sin codificar.',

  'resource.amount': '{label} debe ser un importe con {digits} decimales como máximo, como {example}.',
  'resource.taken': '{label} ya está en uso.',
  'resource.missing': '{label}: lo que se eligió no existe.',

  'import.answer': 'Elija cómo debe leerse la columna «{header}».',
  'import.isWhole': 'Un número entero, con separador de miles',
  'import.hasDecimals': 'Un número con tres decimales',
  'import.noDate': '{label}: «{text}» no puede leerse como fecha.',
  'import.noNumber': '{label}: «{text}» no puede leerse como número.',
  'import.noSuchRow': '{label}: no existe «{text}».',
  'import.severalRows': '{label}: hay más de un «{text}». Añada su número, como en «{example}».',
  'import.tooManyCells': 'Esta fila tiene más celdas que el encabezado.',
  'import.tooManyRows': 'El archivo tiene más de {limit, number} filas. Divídalo.',
  'import.line': 'Fila rechazada',
  'import.reason': 'Motivo del rechazo',

  'sheet.empty': 'El archivo está vacío.',
  'sheet.oldOrLocked':
    'Es un libro .xls antiguo o tiene contraseña. Hay que guardarlo como CSV o XLSX, sin contraseña.',
  'sheet.otherFormat': 'No se puede leer este tipo de archivo. Hay que guardarlo como CSV o XLSX.',
  'sheet.damaged': 'El libro está dañado. Hay que abrirlo y volver a guardarlo como CSV o XLSX.',
  'sheet.noSuchSheet': 'El libro no tiene ninguna hoja llamada «{name}».',
  'sheet.openQuote': 'En la fila {line} hay unas comillas que no se cierran.',
  'sheet.tooLarge':
    'El libro ocupa más de {size} al descomprimirse. Hay que guardar la hoja como CSV o dividirla.',
  'sheet.tooManyCells':
    'El libro abarca más de {limit, number} celdas. Hay que eliminar las celdas sueltas alejadas de la tabla o guardar la hoja como CSV.',
  'sheet.tooManyColumns':
    'La hoja tiene más de {limit, number} columnas. Hay que eliminar las que no hagan falta.',

  'status.400': 'Solicitud incorrecta',
  'status.401': 'Autenticación requerida',
  'status.402': 'Pago requerido',
  'status.403': 'Acceso denegado',
  'status.404': 'No encontrado',
  'status.405': 'Método no permitido',
  'status.406': 'No aceptable',
  'status.407': 'Autenticación de proxy requerida',
  'status.408': 'Tiempo de espera agotado',
  'status.409': 'Conflicto',
  'status.410': 'Ya no está disponible',
  'status.411': 'Longitud requerida',
  'status.412': 'Condición previa no cumplida',
  'status.413': 'Contenido demasiado grande',
  'status.414': 'Dirección demasiado larga',
  'status.415': 'Tipo de contenido no admitido',
  'status.416': 'Rango no disponible',
  'status.417': 'Expectativa no cumplida',
  'status.418': 'Soy una tetera',
  'status.421': 'Solicitud mal dirigida',
  'status.422': 'Contenido no procesable',
  'status.423': 'Bloqueado',
  'status.424': 'Dependencia fallida',
  'status.425': 'Demasiado pronto',
  'status.426': 'Cambio de protocolo requerido',
  'status.428': 'Condición previa requerida',
  'status.429': 'Demasiadas solicitudes',
  'status.431': 'Encabezados de la solicitud demasiado grandes',
  'status.451': 'No disponible por motivos legales',
  'status.500': 'Error interno del servidor',
  'status.501': 'No implementado',
  'status.502': 'Error de la puerta de enlace',
  'status.503': 'Servicio no disponible',
  'status.504': 'Tiempo de espera de la puerta de enlace agotado',
  'status.505': 'Versión de HTTP no admitida',
  'status.506': 'La variante también negocia',
  'status.507': 'Almacenamiento insuficiente',
  'status.508': 'Bucle detectado',
  'status.509': 'Límite de ancho de banda superado',
  'status.510': 'Extensión requerida',
  'status.511': 'Autenticación de red requerida',
  'status.other': 'Error',
};
