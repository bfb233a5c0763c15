#import <Foundation/Foundation.h>
#include <stdio.h>

int main(void) {
    NSObject *parent = [[NSObject alloc] init];
    NSObject *plain = parent;
    __weak NSObject *weak = parent;
    printf("owners: %lu\n", [parent retainCount]);

    [parent release];
    printf("plain: %s\n", plain == nil ? "nil" : "still an address");
    printf("weak: %s\n", weak == nil ? "nil" : "still an address");
}
