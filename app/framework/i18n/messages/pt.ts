import type { OwnMessages } from '../../wording/english/index.js';

/** Brazilian Portuguese, model-translated. */
export const PORTUGUESE: OwnMessages = {
  'label.input': 'Entrada',
  'label.item': 'Item {place}',
  'label.itemOf': '{label}, item {place}',
  'label.numbered': '{label} {place}',

  'validation.required': 'O campo “{label}” é obrigatório.',
  'validation.invalid': 'O campo “{label}” não é válido.',
  'validation.oneOf': 'O campo “{label}” deve ser {choices}.',
  'validation.or': '{first} ou {second}',
  'validation.multipleOf': 'O campo “{label}” deve ser um múltiplo de {divisor}.',
  'validation.invalidKey': 'O nome “{label}” não é permitido.',
  'validation.unknownKeys': 'O campo “{label}” não pode conter {keys}.',
  'validation.unclearNumber':
    'O campo “{label}” pode ser lido como {whole} ou como o decimal {typed}. Escreva {whole} ou {decimal}.',
  'validation.skippedTime':
    'O campo “{label}” indica um horário que não existe em {timeZone}, pois os relógios são adiantados.',
  'validation.type.text': 'O campo “{label}” deve ser um texto.',
  'validation.type.number': 'O campo “{label}” deve ser um número.',
  'validation.type.integer': 'O campo “{label}” deve ser um número inteiro.',
  'validation.type.boolean': 'O campo “{label}” deve ser verdadeiro ou falso.',
  'validation.type.date': 'O campo “{label}” deve ser uma data.',
  'validation.type.list': 'O campo “{label}” deve ser uma lista.',
  'validation.type.object': 'O campo “{label}” deve ser um objeto.',
  'validation.type.file': 'O campo “{label}” deve ser um arquivo.',
  'validation.characters.atLeast':
    'O campo “{label}” deve ter pelo menos {limit, plural, one {# caractere} other {# caracteres}}.',
  'validation.characters.atMost':
    'O campo “{label}” deve ter no máximo {limit, plural, one {# caractere} other {# caracteres}}.',
  'validation.characters.exactly':
    'O campo “{label}” deve ter exatamente {limit, plural, one {# caractere} other {# caracteres}}.',
  'validation.items.atLeast':
    'O campo “{label}” deve ter pelo menos {limit, plural, one {# item} other {# itens}}.',
  'validation.items.atMost':
    'O campo “{label}” deve ter no máximo {limit, plural, one {# item} other {# itens}}.',
  'validation.items.exactly':
    'O campo “{label}” deve ter exatamente {limit, plural, one {# item} other {# itens}}.',
  'validation.bytes.atLeast':
    'O campo “{label}” deve ter pelo menos {limit, plural, one {# byte} other {# bytes}}.',
  'validation.bytes.atMost':
    'O campo “{label}” deve ter no máximo {limit, plural, one {# byte} other {# bytes}}.',
  'validation.bytes.exactly':
    'O campo “{label}” deve ter exatamente {limit, plural, one {# byte} other {# bytes}}.',
  'validation.number.atLeast': 'O campo “{label}” deve ser no mínimo {limit}.',
  'validation.number.atMost': 'O campo “{label}” deve ser no máximo {limit}.',
  'validation.number.moreThan': 'O campo “{label}” deve ser maior que {limit}.',
  'validation.number.lessThan': 'O campo “{label}” deve ser menor que {limit}.',
  'validation.number.exactly': 'O campo “{label}” deve ser exatamente {limit}.',
  'validation.date.atLeast': 'O campo “{label}” não pode ser anterior a {limit}.',
  'validation.date.atMost': 'O campo “{label}” não pode ser posterior a {limit}.',
  'validation.date.moreThan': 'O campo “{label}” deve ser posterior a {limit}.',
  'validation.date.lessThan': 'O campo “{label}” deve ser anterior a {limit}.',
  'validation.startsWith': 'O campo “{label}” deve começar com “{text}”.',
  'validation.endsWith': 'O campo “{label}” deve terminar com “{text}”.',
  'validation.includes': 'O campo “{label}” deve conter “{text}”.',
  'validation.pattern': 'O campo “{label}” não está no formato correto.',
  'validation.format.email': 'O campo “{label}” deve ser um endereço de e-mail, como nome@example.com.',
  'validation.format.url': 'O campo “{label}” deve ser um endereço da web, como https://example.com.',
  'validation.format.date': 'O campo “{label}” deve ser uma data, como 2030-01-31.',
  'validation.format.time': 'O campo “{label}” deve ser um horário, como 09:30.',
  'validation.format.datetime': 'O campo “{label}” deve ser uma data com horário, como 2030-01-31T09:30:00Z.',
  'validation.format.duration': 'O campo “{label}” deve ser uma duração, como PT1H30M.',
  'validation.format.e164':
    'O campo “{label}” deve ser um número de telefone com o código do país, como +12025550123.',
  'validation.format.ipv4': 'O campo “{label}” deve ser um endereço IPv4, como 192.0.2.1.',
  'validation.format.ipv6': 'O campo “{label}” deve ser um endereço IPv6, como 2001:db8::1.',
  'validation.format.cidrv4': 'O campo “{label}” deve ser uma faixa IPv4, como 192.0.2.0/24.',
  'validation.format.cidrv6': 'O campo “{label}” deve ser uma faixa IPv6, como 2001:db8::/32.',
  'validation.format.currency_code': 'O campo “{label}” deve ser um código de moeda, como EUR.',
  'validation.format.lowercase': 'O campo “{label}” deve estar em letras minúsculas.',
  'validation.format.uppercase': 'O campo “{label}” deve estar em letras maiúsculas.',
  'validation.format.mac': 'O campo “{label}” deve ser um endereço MAC válido.',
  'validation.format.base64': 'O campo “{label}” deve ser um texto válido em base64.',
  'validation.format.base64url': 'O campo “{label}” deve ser um texto válido em base64url.',
  'validation.format.json_string': 'O campo “{label}” deve ser um texto JSON válido.',
  'validation.format.credit_card': 'O campo “{label}” deve ser um número de cartão de crédito válido.',
  'validation.format.other': 'O campo “{label}” deve estar no formato {format}.',

  'form.required': 'obrigatório',
  'form.correct': 'Corrija os itens a seguir.',
  'form.inRow': 'Linha {place}: {message}',
  'form.chooseFileAgain': 'Se você tinha escolhido um arquivo, escolha-o novamente.',
  'form.secretNotKept': 'Por segurança, o que você digitou aqui não foi mantido.',
  'form.nothingKept': 'O que você digitou era extenso demais para ser mantido. Digite novamente.',
  'form.cutShort':
    'O texto era longo demais para ser mantido por inteiro, por isso falta o final em: {labels}.',
  'form.more': 'entre outros',

  'stale.repeat':
    'Este item foi alterado desde que você o abriu. Consulte-o novamente e refaça sua alteração.',
  'stale.notDeleted': 'Este item foi alterado desde que você o abriu, por isso não foi excluído.',
  'stale.notSaved':
    'Este item foi alterado desde que você o abriu, por isso nada foi salvo. Compare os valores e salve novamente.',
  'stale.updated': 'Este campo foi alterado nesse meio-tempo e agora mostra o novo valor.',
  'stale.differs': 'O campo “{label}” difere do valor salvo no momento.',
  'stale.nowSaved': 'Valor salvo: {value}',
  'stale.ticked': 'marcado',
  'stale.notTicked': 'desmarcado',
  'stale.nothing': '(vazio)',

  'page.continue': 'Continuar',
  'list.choices': '{first}, {second}',
  'size.bytes': '{count, plural, one {# byte} other {# bytes}}',
  'size.KiB': '{count, number} KiB',
  'size.MiB': '{count, number} MiB',
  'size.GiB': '{count, number} GiB',

  'auth.loginRequired': 'Faça login primeiro.',
  'auth.forbidden': 'Você não tem permissão para fazer isso.',
  'auth.tokenRequired': "Envie um token no cabeçalho Authorization: Bearer '<token>'.",
  'auth.invalidToken': 'O token não é válido.',
  'auth.limitedToken': 'O token não permite esta ação.',
  'auth.passwordRequired': 'Digite sua senha atual.',
  'auth.wrongPassword': 'Essa não é a sua senha atual.',
  'auth.loginAgain': 'Faça login novamente e depois faça esta alteração.',
  'auth.unverified': 'Confirme primeiro o seu endereço de e-mail.',
  'auth.lastWayIn': 'Esta é a sua única forma de entrar. Defina primeiro uma senha.',
  'auth.codeRequired': 'Digite o código do seu aplicativo autenticador ou um código de recuperação.',
  'auth.wrongCode': 'Esse código está errado ou já foi usado.',
  'auth.expired': 'Isso demorou demais ou foi iniciado em outro navegador. Comece de novo.',
  'auth.passkeyRefused': 'Essa chave de acesso não funciona aqui. Talvez tenha sido removida.',
  'auth.tooManyCodes': '{wait} Um código de recuperação ainda funciona.',
  'auth.wrongHost': 'Isso não funciona neste endereço. Abra {address}.',
  'auth.providerDeclined': '{name} não autorizou a sua entrada.',
  'auth.providerFailed': 'A entrada com {name} não está funcionando no momento.',
  'auth.formKept':
    'O formulário não foi enviado porque você não fez login. Faça login para continuar de onde parou.',
  'auth.formNotKept':
    'O formulário não foi enviado porque você não fez login. Não foi possível guardá-lo: faça login e preencha-o novamente.',
  'auth.formNotSentYet': 'Este formulário ainda não foi enviado. Confira os dados e envie novamente.',

  'csrf.forPeople':
    'O envio não foi feito, pois não conseguimos confirmar que ele partiu deste site. Volte, recarregue a página e tente novamente, com os cookies ativados.',
  'csrf.forPrograms':
    'O token CSRF está ausente ou expirou: recarregue a página ou envie “{header}: fetch” em um GET para obter um. Envie-o junto com o cookie, no campo {field} ou no cabeçalho {header}.',

  'rateLimit.waitSeconds':
    'Muitas tentativas. Tente novamente em {seconds, plural, one {# segundo} other {# segundos}}.',
  'rateLimit.waitMinutes':
    'Muitas tentativas. Tente novamente em {minutes, plural, one {# minuto} other {# minutos}}.',

  'once.stillRunning': 'Isto já foi enviado e ainda está sendo processado. Tente novamente em instantes.',
  'once.invalidKey':
    '{header} deve ter de 1 a {limit, plural, one {# caractere} other {# caracteres}}. Envie um novo UUID.',

  'upload.tooLarge': 'O arquivo tem mais de {size}.',
  'upload.wrongType': 'Este tipo de arquivo não é aceito. Tipos aceitos: {types}.',
  'upload.tooMany': 'Escolha no máximo {limit, plural, one {# arquivo} other {# arquivos}}.',
  'upload.damagedImage': 'A imagem está danificada.',
  'upload.tooManyPixels': 'A imagem tem mais de {limit, number} pixels.',
  'upload.formTooLarge':
    'O formulário é grande demais para ser enviado. Volte e escolha arquivos menores ou encurte o texto.',

  'database.inUse': 'Não é possível excluir este item, pois ele ainda está em uso.',
  'database.inUseBy': 'Não é possível excluir este item, pois ele ainda é usado em: {tables}.',
  'database.invalidCursor': '{field} não é válido para esta lista. Volte à primeira página.',
  'database.invalidPage': 'O parâmetro {field} deve ser um número inteiro maior ou igual a 1.',
  'database.nulCharacter': 'O texto não pode conter um caractere NUL.',
  'database.unfitValue': 'Um valor não é compatível com sua coluna: {detail}.',

  'limits.body': 'O corpo da requisição tem mais de {size} (limits.body).',
  'limits.fileSize': 'Um arquivo enviado tem mais de {size} (limits.fileSize).',
  'limits.files':
    'A requisição tem mais de {limit, plural, one {# arquivo} other {# arquivos}} (limits.files).',
  'limits.fields':
    'A requisição tem mais de {limit, plural, one {# campo} other {# campos}}, ou um índice de lista acima desse limite (limits.fields).',
  'limits.depth':
    'A requisição tem mais de {limit, plural, one {# nível} other {# níveis}} de aninhamento (limits.depth).',
  'limits.listsAndObjects':
    'Os campos formam mais de {limit, plural, one {# lista ou objeto} other {# listas e objetos}} (limits.fields).',
  'limits.wholeForm':
    'O formulário excede o tamanho que seus limites permitem em conjunto (limits.fileSize, limits.files, limits.body).',
  'limits.bodyTimeout':
    'O envio do corpo da requisição ficou parado por {milliseconds, number} ms (limits.bodyTimeout).',

  'request.methodNotAllowed': 'O método {method} não é permitido aqui. Use um destes: {methods}.',
  'request.invalidMethodOverride': 'O método de substituição informado não é um método HTTP.',
  'request.invalidTarget': 'O destino da requisição não é um caminho nem uma URL http.',
  'request.malformedAddress': 'O cabeçalho Host ou o destino da requisição está malformado.',
  'request.malformedPath': 'O caminho contém uma codificação percentual malformada.',
  'request.pathValueTooLong':
    'Um valor no caminho tem mais de {limit, plural, one {# caractere} other {# caracteres}}.',
  'request.hostNotAllowed':
    'O host “{host}” não é permitido. Defina APP_URL ou adicione-o a ALLOWED_HOSTS (allowedHosts).',
  'request.originNotAllowed':
    'A origem “{origin}” não é permitida. Adicione-a a CORS_ORIGINS (corsOrigins), ou adicione o host dela a ALLOWED_HOSTS (allowedHosts).',
  'request.unsupportedVersion':
    'Não há suporte para {header} “{version}”. Use uma destas versões: {versions}.',
  'request.invalidIfMatch': 'If-Match deve conter um ETag com as aspas, como "3".',
  'request.conflictingFields':
    'O campo “{name}” conflita com um anterior: um nome contém um valor ou chaves, não ambos.',
  'request.alreadyEnded': 'A requisição já foi encerrada.',

  'body.endedEarly': 'O corpo da requisição terminou antes do esperado.',
  'body.unreadable': 'Não foi possível ler o corpo da requisição.',
  'body.noType': 'O corpo da requisição não tem Content-Type. Envie JSON, um formulário ou XML.',
  'body.unsupportedType': 'Não é possível ler um corpo do tipo “{type}”. Envie JSON, um formulário ou XML.',
  'body.unsupportedCharset': 'Não há suporte para o conjunto de caracteres “{charset}”. Envie UTF-8.',
  'body.unsupportedEncoding': 'Não há suporte para Content-Encoding “{encoding}”. Use gzip, deflate ou br.',
  'body.invalidEncoding': 'O corpo da requisição não contém dados {encoding} válidos: {detail}.',
  'body.invalidUtf8':
    'O corpo da requisição não é UTF-8 válido. Informe o conjunto de caracteres no cabeçalho Content-Type.',
  'body.invalidJson': 'O corpo da requisição não é um JSON válido: {detail}.',
  'body.invalidXml': 'O corpo da requisição não é um XML válido: {detail}',
  'body.invalidForType': 'O corpo da requisição não é válido para o tipo {type}.',
  'body.jsonAsForm':
    'O corpo da requisição é JSON, mas foi declarado como formulário. Envie Content-Type: application/json.',

  'multipart.noBoundary':
    'O corpo multipart está malformado: seu Content-Type não informa um delimitador (boundary) utilizável.',
  'multipart.notClosed': 'O corpo multipart está malformado: ele termina antes do delimitador final.',
  'multipart.partWithoutHeaders': 'O corpo multipart está malformado: uma parte não tem cabeçalhos.',
  'multipart.partWithoutName':
    'O corpo multipart está malformado: uma parte não tem nome em um cabeçalho Content-Disposition.',
  'multipart.unsupportedEncoding':
    'Não há suporte para Content-Transfer-Encoding “{encoding}”. Envie cada parte sem codificação.',

  'resource.amount': '{label} deve ser um valor com no máximo {digits} casas decimais, como {example}.',
  'resource.taken': '{label} já está em uso.',
  'resource.missing': '{label}: o que foi escolhido não existe.',

  'import.answer': 'Escolha como a coluna “{header}” deve ser lida.',
  'import.isWhole': 'Um número inteiro, com separador de milhares',
  'import.hasDecimals': 'Um número com três casas decimais',
  'import.noDate': '{label}: “{text}” não pode ser lido como data.',
  'import.noNumber': '{label}: “{text}” não pode ser lido como número.',
  'import.noSuchRow': '{label}: não existe “{text}”.',
  'import.severalRows': '{label}: há mais de um “{text}”. Acrescente o número, como em “{example}”.',
  'import.tooManyCells': 'Esta linha tem mais células que o cabeçalho.',
  'import.tooManyRows': 'O arquivo tem mais de {limit, number} linhas. Divida-o.',
  'import.line': 'Linha recusada',
  'import.reason': 'Motivo da recusa',

  'sheet.empty': 'O arquivo está vazio.',
  'sheet.oldOrLocked':
    'Esta é uma pasta de trabalho .xls antiga ou protegida por senha. Salve-a como CSV ou XLSX, sem senha.',
  'sheet.otherFormat': 'Não é possível ler este tipo de arquivo. Salve-o como CSV ou XLSX.',
  'sheet.damaged': 'A pasta de trabalho está danificada. Abra-a e salve-a novamente como CSV ou XLSX.',
  'sheet.noSuchSheet': 'A pasta de trabalho não tem uma planilha chamada “{name}”.',
  'sheet.openQuote': 'Na linha {line} há aspas que não são fechadas.',
  'sheet.tooLarge':
    'Descompactada, a pasta de trabalho tem mais de {size}. Salve a planilha como CSV ou divida-a.',
  'sheet.tooManyCells':
    'A pasta de trabalho abrange mais de {limit, number} células. Exclua as células soltas longe da tabela ou salve a planilha como CSV.',
  'sheet.tooManyColumns':
    'A planilha tem mais de {limit, number} colunas. Exclua as que não são necessárias.',

  'status.400': 'Requisição inválida',
  'status.401': 'Autenticação necessária',
  'status.402': 'Pagamento necessário',
  'status.403': 'Acesso negado',
  'status.404': 'Não encontrado',
  'status.405': 'Método não permitido',
  'status.406': 'Não aceitável',
  'status.407': 'Autenticação de proxy necessária',
  'status.408': 'Tempo da requisição esgotado',
  'status.409': 'Conflito',
  'status.410': 'Não está mais disponível',
  'status.411': 'Tamanho obrigatório',
  'status.412': 'Falha na pré-condição',
  'status.413': 'Conteúdo grande demais',
  'status.414': 'Endereço longo demais',
  'status.415': 'Tipo de mídia não suportado',
  'status.416': 'Intervalo indisponível',
  'status.417': 'Expectativa não atendida',
  'status.418': 'Sou um bule de chá',
  'status.421': 'Requisição mal direcionada',
  'status.422': 'Conteúdo não processável',
  'status.423': 'Bloqueado',
  'status.424': 'Falha de dependência',
  'status.425': 'Cedo demais',
  'status.426': 'Troca de protocolo necessária',
  'status.428': 'Pré-condição necessária',
  'status.429': 'Muitas requisições',
  'status.431': 'Cabeçalhos da requisição grandes demais',
  'status.451': 'Indisponível por motivos legais',
  'status.500': 'Erro interno do servidor',
  'status.501': 'Não implementado',
  'status.502': 'Erro de gateway',
  'status.503': 'Serviço indisponível',
  'status.504': 'Tempo do gateway esgotado',
  'status.505': 'Versão do HTTP não suportada',
  'status.506': 'A variante também negocia',
  'status.507': 'Armazenamento insuficiente',
  'status.508': 'Loop detectado',
  'status.509': 'Limite de banda excedido',
  'status.510': 'Extensão necessária',
  'status.511': 'Autenticação de rede necessária',
  'status.other': 'Erro',
};
