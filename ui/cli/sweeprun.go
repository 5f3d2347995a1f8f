package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"isinglass/engine/study"
)

// checkpoint keeps a sweep's finished instances: in the output folder, or else
// in the user's cache until the results have been delivered.
type checkpoint struct {
	store *study.Store // nil if nothing can be kept
	cache string       // the store's folder, if that is in the cache
}

func (a *app) openCheckpoint(plan study.Plan, out string) (c checkpoint, err error) {
	defer a.delayExit()()
	if out != "" {
		c.store, err = study.OpenStore(filepath.Join(out, "instances"), plan)
		return c, err
	}
	cache, err := os.UserCacheDir()
	if err == nil {
		c.cache = filepath.Join(cache, "isinglass", cacheName(plan))
		c.store, err = study.OpenStore(c.cache, plan)
	}
	if err != nil {
		a.warnNoCache(err)
	}
	return c, nil
}

// warnNoCache says that a cache has failed, which only costs the chance to resume.
func (a *app) warnNoCache(cause error) {
	a.warn(fmt.Sprintf("this sweep cannot be resumed (%v); use --out DIR to be able to", cause))
}

// discard removes what is in the cache.
func (c checkpoint) discard() {
	if c.cache != "" {
		_ = os.RemoveAll(c.cache) // a leftover is harmless
	}
}

func (a *app) runStudy(ctx context.Context, plan study.Plan, count int, kept checkpoint) ([]study.Instance, error) {
	done, left := kept.store.Load(count)
	if len(done) > 0 {
		fmt.Fprintf(a.stderr, "resuming: %d of %d instances are done already\n", len(done), count)
	}
	start, resumed := time.Now(), len(done)
	err := plan.Run(ctx, left, 0, func(instance study.Instance) error {
		defer a.delayExit()()
		// Saving comes first, so that whatever is shown as done survives a kill.
		if err := kept.store.Save(instance); err != nil {
			if kept.cache == "" {
				return err
			}
			kept.store = nil
			a.warnNoCache(err)
		}
		done = append(done, instance)
		remaining := time.Since(start) / time.Duration(len(done)-resumed) * time.Duration(count-len(done))
		a.progress.show(fmt.Sprintf("%s %d/%d instances, %s left", bar(float64(len(done))/float64(count)), len(done), count, remaining.Round(time.Second)))
		return nil
	})
	a.progress.clear()
	if ctx.Err() != nil && kept.store != nil {
		return nil, fmt.Errorf("interrupted after %d of %d instances; the same command carries on from there", len(done), count)
	}
	return done, err
}
