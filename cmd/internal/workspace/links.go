package workspace

import (
	"path"
	"regexp"

	"github.com/letsbuild/letsbuild/site/edition"
)

var pageLink = regexp.MustCompile(`\[([^\[\]]+)\]\(([^\s:()]+\.md)(?:#[^\s()]*)?\)`)

// unlinkMissingPages leaves only the words of each link to a page that is not
// among files, as most chapters are not in a handout.
func unlinkMissingPages(files edition.Files) {
	for name, text := range files {
		if path.Ext(name) != ".md" {
			continue
		}
		files[name] = pageLink.ReplaceAllFunc(text, func(link []byte) []byte {
			parts := pageLink.FindSubmatch(link)
			if _, ok := files[path.Join(path.Dir(name), string(parts[2]))]; ok {
				return link
			}
			return parts[1]
		})
	}
}
