// Which method names are unusual enough to identify a class without knowing the receiver.

/** The families of names that the language, the DOM, Node and the common libraries use. */
const PLATFORM_FAMILIES =
  /^(to[A-Z]|getElements?By|(get|set)(UTC|U?[Ii]nt\d|Float\d|Big)|(read|write)(U?Int|Float|Double|Big)|(get|set|has|remove|toggle)Attribute|(get|query|find)(All)?By(Role|Text|TestId|LabelText|Title)|component(Did|Will)|mock[A-Z]|ng[A-Z]|insertAdjacent)|(Sync|Child|Children|Listeners?|PointerCapture|Callback|Fullscreen|AnimationFrame|ObjectURL)$/;

const PLATFORM_NAMES = new Set(
  `addAll addRange allSettled appendData arcTo arrayBuffer attachShadow beginPath bezierCurveTo charAt charCodeAt
  checkValidity clearRect cloneNode closePath codePointAt compareDocumentPosition copyWithin createElement
  createElementNS createIndex createLinearGradient createPattern createRange createReadStream createServer
  createTextNode createWriteStream dispatchEvent drawImage endsWith execCommand fillRect fillText findAll findIndex
  findLast findLastIndex findMany findOne flatMap forceUpdate forEach formatMessage formatToParts formData getAll
  getBoundingClientRect getClientRects getComputedStyle getContext getData getDate getDay getFile getFullYear getHeader
  getHeaders getHours getImageData getItem getMilliseconds getMinutes getMonth getPropertyValue getRangeAt getReader
  getRootNode getSeconds getSelection getState getTime getTimezoneOffset getTracks getValue getWriter hasOwnProperty
  indexOf insertBefore isArray isEmpty isEqual isValid lastIndexOf lineTo localeCompare matchAll matchMedia measureText
  moveTo objectStore onChange onClick onClose onError onSubmit padEnd padStart pipeThrough pipeTo postMessage
  preventDefault pushState putImageData quadraticCurveTo querySelector querySelectorAll readAsArrayBuffer readAsDataURL
  readAsText readFile readText reduceRight releaseLock removeAllRanges removeHeader removeItem removeProperty
  replaceAll replaceState replaceWith reportValidity requestSubmit respondWith roundRect scrollBy scrollIntoView
  scrollTo sendMessage setData setDate setEncoding setFullYear setHeader setHours setItem setLineDash setMinutes
  setMonth setProperty setSeconds setSelectionRange setState setTime setTimeout setTransform setValue showModal
  startsWith stopImmediatePropagation stopPropagation strokeRect strokeText trimEnd trimStart valueOf waitUntil
  writeFile writeHead writeText`.split(/\s+/),
);

/** `setActiveTool` is distinctive. `render` is only one word, and the DOM has `scrollIntoView` too. */
export const isDistinctive = (name: string): boolean =>
  /^[_$]*[a-z][a-z\d]+[A-Z_][A-Za-z]/.test(name) && !PLATFORM_NAMES.has(name) && !PLATFORM_FAMILIES.test(name);
