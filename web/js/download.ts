const PNG_SCALE = 2;
/** A picture is enlarged to no more than this, which suits a report. */
const ENLARGED_WIDTH = 1200;
// The largest canvas that every browser will draw.
const MAX_SIDE = 16_384;
const MAX_AREA = 4096 * 4096;
const KEEP_URL_MS = 60_000;
const TYPES: Record<string, string> = { svg: "image/svg+xml", csv: "text/csv;charset=utf-8", json: "application/json" };

/** Saves a file, of the type that its name says. For a `.png`, the content is SVG. */
export async function download(name: string, content: BlobPart): Promise<void> {
  const extension = name.slice(name.lastIndexOf(".") + 1);
  const type = TYPES[extension] ?? "text/plain;charset=utf-8";
  save(name, extension === "png" ? await toPng(content) : new Blob([content], { type }));
}

/** A drawing on white, enlarged if it is small, and no larger than a canvas allows. */
async function toPng(svg: BlobPart): Promise<Blob> {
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
  return png;
}

async function decode(svg: BlobPart): Promise<HTMLImageElement> {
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
