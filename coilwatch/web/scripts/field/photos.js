// Shows the photos of an entry as soon as they are chosen. A camera gives one at a time, so each choice adds to them.

const MOST_PHOTOS = 6;
const PHOTO_SIDE_PX = 1600;
const THUMBNAIL_HEIGHT_PX = 220;

const photoField = entryForm?.elements.photos;
const gallery = element("ul", { class: "chosen-photos", "aria-label": "Photos of this entry" });
const photoRemark = element("p", { class: "photo-remark", "aria-live": "polite" });
/** Each has a `name`, and the `content` of a JPEG. */
let chosenPhotos = [];
/** Settles, with any problem as text, once the photos that are being prepared are among the chosen. */
let photosInWork = null;

function drawn(picture, scale) {
  const canvas = element("canvas", { width: Math.ceil(picture.width * scale), height: Math.ceil(picture.height * scale) });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  picture.close();
  return canvas;
}

/** Return a photo at the size at which it will be stored. The camera's file would take minutes to send. */
async function reducedPhoto(file) {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name} is not a picture that this browser can read.`);
  });
  const canvas = drawn(picture, Math.min(1, PHOTO_SIDE_PX / Math.max(picture.width, picture.height)));
  const jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
  return { name: file.name, content: await jpeg.arrayBuffer() };
}

function photoItem(photo, index) {
  const remove = plainButton("Remove", () => choosePhotos(chosenPhotos.filter((each) => each !== photo)));
  remove.setAttribute("aria-label", `Remove photo ${index + 1}`);
  const item = element("li", {}, remove);
  inBackground(async () => {
    const picture = await createImageBitmap(new Blob([photo.content]));
    const thumbnail = drawn(picture, THUMBNAIL_HEIGHT_PX / Math.max(picture.height, picture.width / 2));
    thumbnail.setAttribute("role", "img");
    thumbnail.setAttribute("aria-label", `Photo ${index + 1}: ${photo.name}`);
    item.prepend(thumbnail);
  });
  return item;
}

function showPhotos(photos) {
  chosenPhotos = photos;
  gallery.replaceChildren(...photos.map(photoItem));
}

function choosePhotos(photos) {
  showPhotos(photos);
  entryForm.dispatchEvent(new Event("photoschange"));
}

/** Do some work on the photos after all earlier work. It throws an error to say what has gone wrong. */
function preparePhotos(work) {
  const earlier = photosInWork;
  const own = (async () => {
    const earlierProblem = await earlier;
    photoRemark.textContent = "Preparing the photos…";
    const problem = await work().catch((error) => error.message);
    photoRemark.textContent = [earlierProblem, problem].join(" ").trim();
    if (photosInWork === own) photosInWork = null;
    return photoRemark.textContent;
  })();
  photosInWork = own;
}

async function addPhoto(file) {
  if (chosenPhotos.length >= MOST_PHOTOS) throw new Error(`${file.name} was left out: an entry takes ${MOST_PHOTOS} photos at most.`);
  const photo = await reducedPhoto(file);
  choosePhotos([...chosenPhotos, photo]);
}

function takeChosenFiles() {
  for (const file of [...photoField.files]) preparePhotos(() => addPhoto(file));
  photoField.value = "";
}

/** Put the photos back into their field, for a form that the browser itself is to send. */
function returnPhotosToField() {
  if (!chosenPhotos.length) return;
  const files = new DataTransfer();
  for (const photo of chosenPhotos) files.items.add(new File([photo.content], photo.name, { type: "image/jpeg" }));
  photoField.files = files.files;
}

if (photoField) {
  const label = photoField.closest("label");
  // The field is emptied after each choice, and would then say that no file is chosen.
  label.className = "add-photos";
  label.after(photoRemark, gallery);
  photoField.addEventListener("change", takeChosenFiles);
  takeChosenFiles();
}
