const PNG_SCALE = 2;
/** A picture is enlarged to no more than this, which suits a report. */
const ENLARGED_WIDTH = 1200;
// The largest canvas that every browser will draw.
const MAX_SIDE = 16_384;
const MAX_AREA = 4096 * 4096;
const KEEP_URL_MS = 60_000;

export function download(name: string, mime: string, bytes: Uint8Array): void {
  save(name, new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mime }));
}

/** Saves a drawing as a PNG on white, enlarged if it is small, and no larger than a canvas allows. */
export async function downloadPng(name: string, svg: string): Promise<void> {
  const image = await decode(svg);
  const { naturalWidth: width, naturalHeight: height } = image;
  const enlarged = Math.min(PNG_SCALE, Math.max(1, ENLARGED_WIDTH / width));
  const scale = Math.min(enlarged, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_AREA / (width * height)));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.floor(width * scale));
  canvas.height = Math.max(1, Math.floor(height * scale));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw the picture");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!png) throw new Error("the picture is too large for a PNG");
  save(name, png);
}

async function decode(svg: string): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
