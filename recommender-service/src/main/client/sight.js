// When a card counts as seen.

const GLANCE_MS = 500;

/** Kindred stores an id of this form in a few bytes. */
export const impressionIdOf = (recommendation_id, place) => `${recommendation_id.slice(-12)}.${place + 1}`;

export function markSeen(card) {
  clearInterval(card.timer);
  card.seen ||= card.report("impression", card.impressionId);
}

/** A card counts as seen when it has content and half of it is on the screen at two checks in a row, in a visible tab. */
export const watchCards = (cardOf) =>
  new IntersectionObserver(
    (entries) =>
      entries.forEach(({ target, intersectionRatio }) => {
        const card = cardOf(target);
        clearInterval(card?.timer);
        if (card && !card.seen && intersectionRatio >= 0.5) {
          let glances = 0;
          card.timer = setInterval(() => {
            const painted = target.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) ?? true;
            glances = painted && card.content() && !document.hidden ? glances + 1 : 0;
            if (glances > 1) {
              markSeen(card);
            }
          }, GLANCE_MS);
        }
      }),
    { threshold: 0.5 },
  );
